#include "muster/lp/dpm/tree_node.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "muster/lp/clp/refinement.hpp"
#include "muster/lp/dpm/decisions.hpp"
#include "muster/lp/dpm/drawing.hpp"
#include "muster/lp/dpm/rel.hpp"
#include "muster/lp/dpm/splits.hpp"
#include "muster/lp/dpm/whole_cuts.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

constexpr std::int64_t links_per_tick = 20;
/// Rounds of cuts for whole vehicles: at the root of a subtree, and at its other tree nodes.
constexpr int root_cut_rounds = 10, cut_rounds = 1;

struct DpmWarmStart final : WarmStart {
    DpmWarmStart(std::shared_ptr<const Model> parent, Choices left)
        : model(std::move(parent)), choices(std::move(left)) {}

    /// A model is shared by a few levels of the tree, so each node answers for a part of it.
    [[nodiscard]] std::size_t bytes() const override {
        return model->bytes() / 4 + basis.columns.size() + basis.rows.size();
    }

    std::shared_ptr<const Model> model;
    Choices choices;
    Basis basis;
    bool timetable_tried = false;  ///< Y was whole above, and has been through DPM-RES.
    WholeCuts cuts;
    packing::Efforts efforts;
};

std::vector<BasisStatus> carried_over(const std::vector<std::uint64_t>& old_keys, const std::vector<BasisStatus>& old,
                                      const std::vector<std::uint64_t>& keys, BasisStatus usual) {
    std::unordered_map<std::uint64_t, BasisStatus> unusual;
    for (std::size_t index = 0; index < old.size(); ++index)
        if (old[index] != usual) unusual.emplace(old_keys[index], old[index]);
    std::vector<BasisStatus> statuses(keys.size(), usual);
    for (std::size_t index = 0; index < keys.size(); ++index)
        if (const auto known = unusual.find(keys[index]); known != unusual.end()) statuses[index] = known->second;
    return statuses;
}

class TreeNode final : public BoundedNode {
public:
    TreeNode(const Scope& scope, const NodeRequest& request)
        : scope_(scope),
          unit_(scope.transport->cost_unit),
          cutoff_(request.cutoff),
          gap_(request.gap),
          stop_token_(request.stop_token) {
        result.bound = request.bound;
        try {
            if (prepare(request))
                solve(request);
            else
                close(infinity);
        } catch (const Interrupted&) {
            result.outcome = Outcome::unfinished;
            result.warm_start = request.warm_start;
        }
    }

    Probe probe(const Decision& decision, int pivots) override {
        const Model& model = *state_->model;
        Probe found{result.bound, {static_cast<std::int64_t>(model.routes.links()) / links_per_tick + 1}};
        Choices choices = state_->choices;
        apply(decision, model.routes, choices);
        std::vector<Simplex::BoundChange> bounds;
        if (!choices.narrow(model.routes, StopToken()) || !bounds_for(model, choices, {&decision, 1}, bounds))
            return {infinity, found.work};
        if (!solved_) return found;
        const LpResult child = simplex_->probe(bounds, {cutoff_ / unit_, pivots, no_work_limit, stop_token_});
        found.work += child.work;
        found.bound = std::max(found.bound, in_money(child));
        return found;
    }

    [[nodiscard]] Meaning explain(const Candidate& candidate) const override {
        Meaning meaning = dpm::explain(*state_->model, state_->choices, simplex_->reduced_costs(), candidate);
        meaning.reduced_cost *= unit_;
        return meaning;
    }

    void draw_graph(std::span<const Candidate> candidates, LpGraph& graph) const override {
        graph = graph_of(*state_->model, state_->choices, simplex_.value(), unit_, candidates);
    }

private:
    /// A bound that reached the cutoff in the LP's units must not fall short of it by rounding.
    [[nodiscard]] double in_money(const LpResult& lp) const {
        return lp.status == LpStatus::cut_off ? std::max(lp.bound * unit_, cutoff_) : lp.bound * unit_;
    }

    void close(double bound) {
        result.outcome = Outcome::closed;
        result.bound = std::max(result.bound, bound);
    }

    bool narrow(const Routes& routes, Choices& choices, std::span<const Decision> path) {
        for (const Decision& decision : path) apply(decision, routes, choices);
        result.work.ticks += static_cast<std::int64_t>(routes.links()) / links_per_tick + 1;
        return choices.narrow(routes, stop_token_);
    }

    void build(std::shared_ptr<const Setting> setting, Routes routes) {
        auto model = std::make_shared<Model>(build_model(std::move(setting), std::move(routes), stop_token_));
        const auto old = std::exchange(state_, std::make_shared<DpmWarmStart>(model, Choices(model->routes)));
        if (old) std::tie(state_->cuts, state_->efforts) = std::tie(old->cuts, old->efforts);
        if (scope_.whole()) state_->cuts.equip(*model);
        result.work.ticks += model->ticks;
    }

    bool start_afresh(std::span<const Decision> path) {
        auto setting = std::make_shared<const Setting>(*scope_.transport, ModelOptions{.relaxed = scope_.relaxed});
        if (scope_.roomy && setting->has_limits() && std::ranges::none_of(path, depends_on_ways))
            setting = std::make_shared<const Setting>(*scope_.transport, ModelOptions{.capacities = false});
        const Routes routes = find_routes(*setting, scope_.restriction ? &*scope_.restriction : nullptr, stop_token_);
        result.work.ticks += static_cast<std::int64_t>(routes.links()) / 4;
        Choices choices(routes);
        for (const Decision& decision : scope_.fixed) apply(decision, routes, choices);
        if (!narrow(routes, choices, path)) return false;
        build(std::move(setting), choices.remainder(routes));
        return true;
    }

    bool inherit(const DpmWarmStart& parent, std::span<const Decision> path) {
        const Model& old = *parent.model;
        state_ = std::make_shared<DpmWarmStart>(parent);
        if (!narrow(old.routes, state_->choices, path)) return false;
        const auto open = static_cast<double>(state_->choices.open_links());
        if (open >= old.setting->tuning.rebuild_below * static_cast<double>(old.routes.links())) return true;
        build(old.setting, state_->choices.remainder(old.routes));
        const Model& model = *state_->model;
        state_->timetable_tried = parent.timetable_tried;
        state_->basis = {carried_over(old.column_keys, parent.basis.columns, model.column_keys, BasisStatus::at_lower),
                         carried_over(old.row_keys, parent.basis.rows, model.row_keys, BasisStatus::basic)};
        return true;
    }

    /// Loads the LP. False if the tree node is plainly empty.
    bool prepare(const NodeRequest& request) {
        const auto* parent = dynamic_cast<const DpmWarmStart*>(request.warm_start.get());
        return (parent != nullptr ? inherit(*parent, request.path) : start_afresh(request.path)) && load(request.path);
    }

    bool load(std::span<const Decision> path) {
        std::vector<Simplex::BoundChange> bounds;
        if (!bounds_for(*state_->model, state_->choices, path, bounds)) return false;
        LinearProgram program = state_->model->program;
        for (const auto& [column, lower, upper] : bounds) {
            program.lower[column] = std::max(program.lower[column], lower);
            program.upper[column] = std::min(program.upper[column], upper);
        }
        simplex_.emplace(std::move(program));
        if (!state_->basis.columns.empty()) simplex_->set_basis(state_->basis);
        return true;
    }

    void solve(const NodeRequest& request) {
        // A part that the legs hand on has narrow windows, which leave much for presolve to remove.
        const bool afresh = state_->basis.columns.empty() && scope_.restriction;
        const LpResult lp =
            simplex_->solve({.cutoff = cutoff_ / unit_, .ticks = request.tick_limit, .stop_token = stop_token_},
                            afresh ? LpAlgorithm::presolved : LpAlgorithm::dual);
        result.work += lp.work;
        result.bound = std::max(result.bound, in_money(lp));
        if (lp.status == LpStatus::infeasible || lp.status == LpStatus::cut_off) return close(result.bound);
        result.warm_start = state_;
        solved_ = lp.status == LpStatus::optimal;
        if (!solved_ && lp.status != LpStatus::unfinished) {
            state_->basis = {};
            return split_blindly();
        }
        state_->basis = simplex_->basis();
        if (!solved_) {
            result.outcome = Outcome::unfinished;
            return;
        }
        const bool roomy = !state_->model->setting->options.capacities;
        if (roomy && breaks_capacity(*state_->model, simplex_->values())) return solve_with_capacities(request);
        if (scope_.whole() && add_cuts(request)) return solve(request);
        find_splits(request);
        if (result.outcome != Outcome::split) return;
        if (roomy) std::erase_if(result.candidates, [](const Candidate& one) { return depends_on_ways(one.sides[0]); });
        if (!result.candidates.empty()) return close_dear_links(lp.bound);
        solve_with_capacities(request);
    }

    /// Returns whether there are new ones.
    bool add_cuts(const NodeRequest& request) {
        if (++cut_rounds_ > (request.path.empty() ? root_cut_rounds : cut_rounds) ||
            !state_->cuts.separate(*state_->model, simplex_->values(), *scope_.loader, stop_token_, result.work))
            return false;
        auto model = std::make_shared<Model>(*state_->model);
        simplex_->add_rows(state_->cuts.add_rows(*model));
        result.work.ticks += model->ticks - state_->model->ticks + model->program.columns() / 10;
        state_->model = std::move(model);
        state_->basis = simplex_->basis();
        return true;
    }

    void solve_with_capacities(const NodeRequest& request) {
        build(std::make_shared<const Setting>(*scope_.transport, ModelOptions{}),
              state_->choices.remainder(state_->model->routes));
        return load(request.path) ? solve(request) : close(infinity);
    }

    void split_blindly() {
        result.candidates = blind_splits(*state_->model, state_->choices);
        result.outcome = result.candidates.empty() ? Outcome::failed : Outcome::split;
    }

    void find_splits(const NodeRequest& request) {
        const Model& model = *state_->model;
        const std::vector<double> values = within_bounds(simplex_->program(), simplex_->values());
        result.candidates = route_splits(model, values);
        const bool routed = result.candidates.empty();
        // The totals carry most of the cost, so they are offered at once. The rest waits until they are whole.
        const auto add_counts = [&](Topic first, Topic last) {
            const std::vector<Candidate> counts = count_splits(model, values, first, last, tolerance::integer);
            result.candidates.insert(result.candidates.end(), counts.begin(), counts.end());
        };
        add_counts(Topic::drawn, Topic::convoy_vehicles);
        if (routed && !scope_.relaxed) add_counts(Topic::loaded_run, Topic::loaded_run);
        if (result.candidates.empty() && !scope_.relaxed) add_counts(Topic::quantity, Topic::draw);
        if (result.candidates.empty()) return accept(values);

        result.outcome = Outcome::split;
        Random random(request.seed);
        const bool due = request.depth == 0 || request.path.empty() ||
                         random.between(1, model.setting->tuning.nodes_per_rounding) == 1;
        if (due || (routed && !state_->timetable_tried)) try_timetable(values, 0.1 + 0.8 * random.fraction());
        state_->timetable_tried = routed;
    }

    bool try_timetable(std::span<const double> values, double quantile) {
        const Timetable timetable = round_to_timetable(*state_->model, values, quantile);
        ResResult res = solve_res(*scope_.transport, timetable, cutoff_, stop_token_);
        result.work += res.work;
        return offer(std::move(res.solution));
    }

    /// Fixed arrivals can make a convoy drive in circles to pass the time. The loops go unless they serve a purpose.
    void straighten(Solution& plan) {
        const Problem& problem = scope_.transport->problem;
        const auto straight =
            without_loops(problem, timetable_of(problem, std::any_cast<const Schedule&>(plan.content)));
        if (!straight) return;
        ResResult res = solve_res(*scope_.transport, *straight,
                                  plan.objective * (1 + tolerance::data) + tolerance::data * unit_, stop_token_);
        result.work += res.work;
        if (res.solution) plan = {res.solution->objective, plan.source, std::move(res.solution->content)};
    }

    /// Returns whether there is a plan, and it meets the bound.
    bool offer(std::optional<Solution> plan) {
        if (!plan) return false;
        straighten(*plan);
        const double cost = result.solutions.emplace_back(*std::move(plan)).objective;
        return cost - result.bound <= std::max(gap_, tolerance::rounded_cost) * cost;
    }

    /// Nothing is left to branch on.
    void accept(std::span<const double> values) {
        const Model& model = *state_->model;
        if (scope_.relaxed) {
            RelSolution solution{round_to_timetable(model, values, 0.5)};
            const Transport& transport = *scope_.transport;
            for (std::vector<Step>& steps : solution.steps)
                std::erase_if(steps, [&](const Step& step) {
                    const Arc& arc = transport.problem.arcs[step.arc];
                    return !transport.is_server(arc.from) && !transport.is_server(arc.to);
                });
            result.solutions.push_back({result.bound, scope_.name(), std::move(solution)});
        } else if (!offer(checked_solution(model, values, scope_.name(), result.work))) {
            if (!(scope_.packed() ? decide_packing(values) : look_closer(values))) return;
        }
        close(result.bound);
    }

    /// Returns whether rule 10 settles the tree node. Otherwise it is split, or comes back to go on packing.
    bool decide_packing(std::span<const double> values) {
        const Model& model = *state_->model;
        PackedPlan plan = pack_solution(model, values, *scope_.loader, state_->efforts, result.work);
        if (plan.schedule)
            return offer(packing::checked_as_packed(*scope_.transport, *std::move(plan.schedule), scope_.name(),
                                                    result.work)) ||
                   look_closer(values);
        result.flaw = "packing";
        result.outcome = plan.shortage ? Outcome::split : Outcome::unfinished;
        if (!plan.shortage) return false;
        result.candidates = shortage_splits(model, state_->choices, *plan.shortage, values, simplex_->program().upper);
        if (result.candidates.empty()) result.bound = infinity;
        return result.candidates.empty();
    }

    /// The LP's solution is a plan only within the LP's tolerances, as when one unit in millions is left over. A
    /// refined solution shows what is wrong. Returns whether that settles the tree node, and finds splits otherwise.
    bool look_closer(std::span<const double> values) {
        const Model& model = *state_->model;
        const Refinement fine = refine(simplex_->program(), values, simplex_->basis(), tolerance::data, stop_token_);
        result.work += fine.work;
        result.bound = std::max(result.bound, fine.bound * unit_);
        if (result.bound >= cutoff_) return true;
        if (fine.status == LpStatus::optimal) {
            if (offer(checked_solution(model, fine.values, scope_.name(), result.work))) return true;
            result.candidates = count_splits(model, fine.values, Topic::drawn, Topic::draw, tolerance::data);
        }
        if (try_timetable(values, 0.5)) return true;
        if (stop_token_.requested()) throw Interrupted();
        result.outcome = Outcome::split;
        if (result.candidates.empty()) split_blindly();
        return false;
    }

    /// Reduced-cost fixing, for the whole subtree.
    void close_dear_links(double lp_bound) {
        const Model& model = *state_->model;
        const std::span<const double> reduced_costs = simplex_->reduced_costs();
        for (const ComponentId convoy : model.links.ids()) {
            for (std::size_t link = 0; link < model.links[convoy].size(); ++link) {
                const int y = model.links[convoy][link].y;
                const double bound = (lp_bound + reduced_costs[y]) * unit_;
                if (bound < cutoff_ || !state_->choices.is_open(convoy, link)) continue;
                state_->choices.close(convoy, link);
                result.discarded_bound = std::min(result.discarded_bound, bound);
            }
        }
    }

    const Scope& scope_;
    double unit_, cutoff_, gap_;
    StopToken stop_token_;
    std::shared_ptr<DpmWarmStart> state_;
    std::optional<Simplex> simplex_;
    bool solved_ = false;
    int cut_rounds_ = 0;
};

}  // namespace

std::unique_ptr<BoundedNode> bound_tree_node(const Scope& scope, const NodeRequest& request) {
    return std::make_unique<TreeNode>(scope, request);
}

}  // namespace muster::dpm
