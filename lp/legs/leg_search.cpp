#include "muster/lp/legs/leg_search.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/legs/candidates.hpp"
#include "muster/lp/legs/node_lp.hpp"
#include "muster/lp/legs/rounding.hpp"
#include "muster/network/restriction_of.hpp"
#include "muster/network/timed_hops.hpp"
#include "muster/network/tolerances.hpp"

namespace muster::legs {
namespace {

/// At the root, and at other tree nodes that inherit no cuts. Elsewhere, solving again costs more than it saves.
constexpr int root_cut_rounds = 30, cold_cut_rounds = 3;
/// Rounding is tried at one tree node in so many: without a plan, and with one.
constexpr std::uint64_t urgent_rounding_period = 2, rounding_period = 8;
/// A rounded timetable that breaks a capacity goes to DPM-RES, which is hundreds of times dearer, this seldom,
/// and only where that has happened higher up as well.
constexpr std::uint64_t res_period = 64;
/// Part of a dear vehicle, such as a train, is split before anything else if it is worth this much of the bound.
constexpr double urgent_rounding_cost = 0.02;
/// The DPM gets a subtree once no window holds more periods than this. Wider ones let its LP smear the convoys.
constexpr Period widest_dpm_window = 8;

struct LegWarmStart final : WarmStart {
    LpMemory lp;
    double unrealized = -infinity;   ///< The bound at which DPM-RES last failed to meet it, in money.
    bool capacity_violated = false;  ///< A rounded timetable has broken a capacity.

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + lp.bytes(); }
};

/// What all the tree nodes of one relaxation have in common.
struct Subtree {
    std::shared_ptr<const LegModels> models;
    const LegModel* model;  ///< One of them.
    Domain root;
    bool exact;
};

std::shared_ptr<const Relaxation> relaxation_of(Subtree subtree);

class LegNode final : public BoundedNode {
public:
    LegNode(const Subtree& subtree, const NodeRequest& request)
        : models_(subtree.models),
          model_(*subtree.model),
          unit_(model_.transport().cost_unit),
          exact_(subtree.exact),
          request_(request),
          cutoff_(request.cutoff),
          domain_(subtree.root) {
        const auto* parent = dynamic_cast<const LegWarmStart*>(request.warm_start.get());
        if (parent != nullptr) {
            child_state_->unrealized = parent->unrealized;
            child_state_->capacity_violated = parent->capacity_violated;
        }
        if (!enter()) {
            result.outcome = Outcome::closed;
            result.bound = infinity;
            return;
        }
        result.bound = std::max(request.bound, 0.0);
        const OpenColumns open(model_, domain_);
        lp_.emplace(model_, domain_, open, parent != nullptr ? &parent->lp : nullptr);
        result.outcome = evaluate(open);
        if (result.outcome == Outcome::split || result.outcome == Outcome::unfinished) {
            child_state_->lp = lp_->memory();
            if (result.outcome == Outcome::split && cut_rounds() == 0) child_state_->lp.add_cuts(separate(open));
            result.warm_start = child_state_;
        }
    }

    Probe probe(const Decision& decision, int pivots) override {
        Domain child = domain_;
        child.apply(decision);
        Probe probe{infinity, {child.ticks() / 2}};
        if (!child.propagate()) return probe;
        const LpResult lp =
            lp_->probe(child, {.cutoff = cutoff_ / unit_, .pivots = pivots, .stop_token = request_.stop_token});
        probe.bound = std::max(result.bound, lp.bound * unit_);
        probe.work += lp.work;
        return probe;
    }

private:
    bool enter() {
        if (!model_.feasible) return false;
        for (const Decision& decision : request_.path) domain_.apply(decision);
        result.work.ticks += domain_.ticks();
        return domain_.propagate();
    }

    LpStatus solve() {
        const std::int64_t ticks = request_.tick_limit == no_work_limit
                                       ? no_work_limit
                                       : std::max<std::int64_t>(1, request_.tick_limit - result.work.ticks);
        const LpResult lp = lp_->solve({.cutoff = cutoff_ / unit_, .ticks = ticks, .stop_token = request_.stop_token});
        result.work += lp.work;
        result.bound = std::max(result.bound, lp.bound * unit_);
        if (lp.status == LpStatus::optimal) flows_ = lp_->flows();
        return result.bound >= cutoff_ ? LpStatus::cut_off : lp.status;
    }

    [[nodiscard]] int cut_rounds() const {
        if (exact_ && request_.depth == 0) return root_cut_rounds;
        if (!request_.warm_start) return exact_ ? cold_cut_rounds : 1;
        return model_.techniques.deferred_cuts ? 0 : 1;
    }

    std::vector<Cut> separate(const OpenColumns& open) {
        if (!separator_) separator_.emplace(model_, domain_, open, lp_->columns());
        return separator_->separate(*flows_, result.work);
    }

    LpStatus solve_with_cuts(const OpenColumns& open) {
        LpStatus status = solve();
        for (int round = 0; round < cut_rounds() && status == LpStatus::optimal; ++round) {
            std::vector<Cut> cuts = separate(open);
            if (cuts.empty()) break;
            lp_->add_cuts(std::move(cuts));
            status = solve();
        }
        return status;
    }

    Outcome evaluate(const OpenColumns& open) {
        switch (solve_with_cuts(open)) {
            case LpStatus::optimal:
                break;
            case LpStatus::infeasible:
            case LpStatus::cut_off:
                return Outcome::closed;
            case LpStatus::unfinished:
                return Outcome::unfinished;
            default:
                return hand_on();
        }
        std::optional<Itinerary> itinerary;
        if (std::optional<Routes> routes = flows_->routes(model_.network)) {
            itinerary = schedule_flows(domain_, *routes, *flows_);
            // A plan need not lie in the tree node whose bound it meets.
            if (!itinerary) itinerary = schedule_flows(model_.root, std::move(*routes), *flows_);
            result.work.ticks += domain_.ticks() / 2;
        }
        if (itinerary) {
            add_integer_splits(model_, *flows_, result.candidates);
            if (result.candidates.empty()) return model_.families.merges() ? refine(*itinerary) : finish(*itinerary);
        } else {
            add_splits();
        }
        if (wants_rounding()) round();
        if (result.bound >= cutoff_) return Outcome::closed;
        return result.candidates.empty() ? hand_on() : Outcome::split;
    }

    void add_splits() {
        add_fleet_splits(model_, *flows_, urgent_rounding_cost * result.bound / unit_, result.candidates);
        if (!result.candidates.empty()) return;
        add_route_splits(domain_, *flows_, result.candidates);
        add_time_splits(domain_, *flows_, false, result.candidates);
        if (result.candidates.empty()) add_time_splits(domain_, *flows_, true, result.candidates);
        add_integer_splits(model_, *flows_, result.candidates);
    }

    [[nodiscard]] bool wants_rounding() const {
        const std::uint64_t period = cutoff_ == infinity ? urgent_rounding_period : rounding_period;
        return model_.techniques.rounding && (request_.depth == 0 || request_.seed % period == 0);
    }

    void round() {
        const std::optional<Itinerary> itinerary = round_flows(model_, domain_, *flows_, result.work);
        if (!itinerary) return;
        FixedTimetableResult fixed =
            solve_fixed_timetable(*models_, *itinerary, "rounding", cutoff_, request_.stop_token, result.work);
        offer(std::move(fixed.solution));
        if (!fixed.capacity_violated) return;
        const bool again = std::exchange(child_state_->capacity_violated, true);
        const bool urgent = cutoff_ == infinity || (request_.depth == 0 && !exact_);
        if (urgent || (again && request_.seed % res_period == 0)) restrict_dpm_to(*itinerary);
    }

    void offer(std::optional<Solution> solution) {
        if (!solution) return;
        const double objective = solution->objective;
        result.solutions.push_back(std::move(*solution));
        met_ |=
            objective - result.bound <= objective * std::max(request_.gap * (1 - integer_tolerance), cost_tolerance);
        cutoff_ = std::min(cutoff_, objective);
    }

    void restrict_dpm_to(const Itinerary& itinerary) {
        ResResult res = solve_res(model_.transport(), timetable_of(model_.network, itinerary), cutoff_,
                                  request_.stop_token, exact_ ? no_work_limit : request_.tick_limit);
        result.work += res.work;
        offer(std::move(res.solution));
    }

    /// The LP's solution has whole routes and is feasible in time. Unless a true plan meets its bound, the DPM must
    /// decide.
    Outcome finish(const Itinerary& itinerary) {
        offer(realize(model_, itinerary, *flows_, "legs", result.work));
        if (!met_ && result.bound > child_state_->unrealized * (1 + integer_tolerance)) {
            if (flows_->counts_on_pooling || &model_ != &models_->for_plans())
                offer(solve_fixed_timetable(*models_, itinerary, "legs", cutoff_, request_.stop_token, result.work)
                          .solution);
            if (!met_) restrict_dpm_to(itinerary);
            child_state_->unrealized = result.bound;
        }
        if (met_ || !exact_) return Outcome::closed;
        add_settling_splits(domain_, *flows_, result.candidates);
        if (result.candidates.empty()) add_halving_split(domain_, widest_dpm_window, result.candidates);
        return result.candidates.empty() ? hand_on() : Outcome::split;
    }

    /// The families' flows are feasible in time. Unless a true plan meets their bound, each asset must get its own
    /// flow.
    Outcome refine(const Itinerary& itinerary) {
        offer(solve_fixed_timetable(*models_, itinerary, "legs", cutoff_, request_.stop_token, result.work).solution);
        if (met_) return Outcome::closed;
        result.successor = relaxation_of({models_, &models_->by_asset(), domain_, exact_});
        return Outcome::handed_on;
    }

    /// Also the way out for an LP that failed, and so shows nothing to split.
    Outcome hand_on() {
        if (!exact_) return Outcome::closed;
        result.successor = make_dpm(model_.network.transport, restriction_of(domain_));
        return Outcome::handed_on;
    }

    std::shared_ptr<const LegModels> models_;
    const LegModel& model_;
    double unit_;
    bool exact_;
    NodeRequest request_;
    double cutoff_;
    Domain domain_;
    std::optional<NodeLp> lp_;
    std::optional<Flows> flows_;
    std::optional<Separator> separator_;
    bool met_ = false;  ///< A plan found here is within the gap of the bound.
    std::shared_ptr<LegWarmStart> child_state_ = std::make_shared<LegWarmStart>();
};

class LegRelaxation final : public Relaxation {
public:
    explicit LegRelaxation(Subtree subtree) : subtree_(std::move(subtree)) {}

    [[nodiscard]] std::string name() const override { return "legs"; }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return std::make_unique<LegNode>(subtree_, request);
    }
    [[nodiscard]] std::string describe(const Decision& decision) const override {
        return legs::describe(subtree_.model->network, decision);
    }

    [[nodiscard]] std::optional<std::vector<Decision>> pin(const Solution& solution) const override {
        const LegModel& model = *subtree_.model;
        return decisions_of(model.network,
                            timetable_of(model.problem(), std::any_cast<const Schedule&>(solution.content)));
    }

private:
    Subtree subtree_;
};

/// A root that was stopped while its models were being built.
struct UnbuiltRoot final : BoundedNode {
    UnbuiltRoot() { result.outcome = Outcome::unfinished; }
    Probe probe(const Decision& /*decision*/, int /*pivots*/) override { return {}; }
};

class LazyRelaxation final : public Relaxation {
public:
    explicit LazyRelaxation(std::shared_ptr<const LegBase> base) : base_(std::move(base)) {}

    [[nodiscard]] std::string name() const override { return "legs"; }

    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        std::int64_t ticks = 0;
        // Nothing else of the tree runs beside the root, so the ticks are the root's.
        std::call_once(once_, [&] {
            const auto models = std::make_shared<const LegModels>(base_, request.stop_token);
            if (request.stop_token.requested()) return;
            ticks = models->ticks();
            built_ = make_relaxation(models, models->by_asset().root, true);
        });
        std::unique_ptr<BoundedNode> node = built_ ? built_->bound(request) : std::make_unique<UnbuiltRoot>();
        node->result.work.ticks += ticks;
        return node;
    }

    [[nodiscard]] std::string describe(const Decision& decision) const override { return built_->describe(decision); }
    [[nodiscard]] std::optional<std::vector<Decision>> pin(const Solution& solution) const override {
        return built_ ? built_->pin(solution) : std::nullopt;
    }

private:
    std::shared_ptr<const LegBase> base_;
    mutable std::once_flag once_;
    mutable std::shared_ptr<const Relaxation> built_;
};

std::shared_ptr<const Relaxation> relaxation_of(Subtree subtree) {
    return std::make_shared<LegRelaxation>(std::move(subtree));
}

}  // namespace

std::shared_ptr<const Relaxation> make_relaxation(std::shared_ptr<const LegModels> models, Domain root, bool exact) {
    const LegModel* model = &models->by_family();
    return relaxation_of({std::move(models), model, std::move(root), exact});
}

std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base) {
    return std::make_shared<LazyRelaxation>(std::move(base));
}

}  // namespace muster::legs
