// What the search does at one tree node of the grid. Start with GridNode::work().

#include "muster/lp/grid/tree/grid_node.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/lp/grid/tree/open_legs.hpp"
#include "muster/lp/grid/tree/splits.hpp"
#include "muster/lp/grid/tree/terms.hpp"
#include "muster/lp/plans/fixed_timetable.hpp"
#include "muster/lp/tree_node/master.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::grid {
namespace {

/// What a tree node leaves to its children, or to itself after a pause.
struct GridState final : WarmStart {
    explicit GridState(GridBound start) : grid(std::move(start)) {}

    [[nodiscard]] std::size_t bytes() const override { return grid.bytes(); }

    GridBound grid;
    std::size_t decisions = 0;  ///< Of the path that it has taken in.
    std::int64_t ticks = 0;     ///< Spent on the grid.
    std::int64_t rounding_ticks = 0;
    /// The root's trial of the legs, once it has begun.
    std::shared_ptr<const Relaxation> legs;
    std::shared_ptr<const WarmStart> legs_start;
    std::int64_t legs_ticks = 0;
};

legs::Flaw flaw_of(const std::vector<Candidate>& splits) {
    if (splits.empty()) return legs::Flaw::none;
    return splits.front().kind == SplitKind::leg ? legs::Flaw::route : legs::Flaw::whole;
}

class GridNode final : public BoundedNode {
public:
    GridNode(GridState state, const NodeRequest& request, const GridTreeTuning& tuning)
        : state_(std::make_shared<GridState>(std::move(state))),
          grid_(state_->grid),
          request_(request),
          tuning_(tuning) {}

    Outcome work();

    Probe probe(const Decision& decision, int pivots) override;
    [[nodiscard]] bool probes_in_parallel() const override { return true; }
    [[nodiscard]] Meaning explain(const Candidate& candidate) const override {
        return meaning_of(grid_, uses_, candidate);
    }
    void draw_graph(std::span<const Candidate> candidates, LpGraph& graph) const override {
        graph = graph_of(grid_, candidates);
    }

private:
    bool solve();
    bool take_round();
    [[nodiscard]] bool is_solved_well_enough() const;
    void try_for_plan();
    std::optional<Outcome> try_legs();
    Outcome hand_on(std::shared_ptr<const Relaxation> successor);
    void keep(Solution plan);

    [[nodiscard]] bool at_root() const { return request_.depth == 0; }
    /// Without a plan, it is taken to be half the bound.
    [[nodiscard]] double gap() const {
        return request_.cutoff < infinity ? request_.cutoff - grid_.bound() : grid_.bound() / 2;
    }

    std::shared_ptr<GridState> state_;
    GridBound& grid_;
    NodeRequest request_;
    const GridTreeTuning& tuning_;
    MoveUses uses_;
};

Outcome GridNode::work() {
    result.stage = "grid";
    result.warm_start = state_;
    if (grid_.base()->network.work.exhausted()) return Outcome::unfinished;  // Some legs are missing.

    // 1. Solve the LP, and close the moves that cannot pay.
    if (!state_->legs && !solve()) return Outcome::unfinished;
    if (!grid_.usable()) {
        const Techniques& techniques = grid_.base()->techniques;
        if (techniques.vehicles == VehicleModel::grid &&
            grid_.model().cells() > GridTuning{techniques.tuner}.most_cells)
            techniques.note_fallback("there are too many periods and places for it");
        return hand_on(legs::make_root_relaxation(grid_.base()));
    }
    result.bound = grid_.bound();
    if (result.bound >= request_.cutoff) return Outcome::closed;

    // 2. Try for a plan.
    uses_ = uses_of(grid_);
    if (!state_->legs) try_for_plan();
    if (result.bound >= request_.cutoff) return Outcome::closed;

    // 3. At the root, see whether the legs that are left do as well.
    if (const std::optional<Outcome> outcome = try_legs()) return *outcome;

    // 4. Split what is not whole. Then settle the routes, and leave the rest to the legs.
    result.candidates = excluding_splits(grid_, uses_, tuning_);
    result.flaw = to_string(flaw_of(result.candidates));
    if (result.candidates.empty() && needs_links(grid_.base()->network))
        result.candidates = settling_splits(grid_, uses_, tuning_);
    if (!result.candidates.empty()) return Outcome::split;
    return hand_on(legs::make_root_relaxation(grid_.base(), open_legs(grid_)));
}

/// Returns false for a pause.
bool GridNode::solve() {
    grid_.set_cutoff(request_.cutoff);
    while (grid_.usable()) {
        if (grid_.between_rounds() && state_->decisions < request_.path.size()) {
            grid_.restrict_to(request_.path.subspan(state_->decisions));
            state_->decisions = request_.path.size();
        }
        result.bound = grid_.bound();
        result.discarded_bound = grid_.discarded_bound();
        if (grid_.between_rounds() && is_solved_well_enough()) break;
        if (!take_round()) return false;
    }
    return true;
}

bool GridNode::take_round() {
    if (result.work.ticks >= request_.tick_limit || request_.stop_token.requested()) return false;
    const std::int64_t ticks = grid_.finish_round(legs::ticks_left(request_.tick_limit, result.work),
                                                  request_.stop_token, request_.in_parallel);
    result.work.ticks += ticks;
    state_->ticks += ticks;
    return true;
}

/// The children go on from here, so little is lost by stopping soon. But a bound that may reach the cutoff saves them.
bool GridNode::is_solved_well_enough() const {
    if (grid_.bound() >= request_.cutoff) return true;
    const double allowed = (at_root() ? tuning_.root_error : tuning_.error) * gap();
    if (grid_.error() <= std::max(allowed, tolerance::rounded_cost * grid_.bound())) return true;
    // Where no plan is left, the bound rises for ever.
    const bool hopeless = request_.cutoff == infinity || grid_.recent_gain() <= tuning_.least_gain * gap();
    return grid_.rounds() >= tuning_.most_rounds * (at_root() ? tuning_.root_rounds : 1) && hopeless;
}

/// With many convoys a timetable's LP takes longer than the grid's, so only some nodes of a path can afford it.
void GridNode::try_for_plan() {
    const double allowance = tuning_.rounding_share * static_cast<double>(state_->ticks);
    if (!grid_.base()->techniques.rounding || static_cast<double>(state_->rounding_ticks) > allowance) return;
    const std::optional<Timetable> steps = rounded_timetable(grid_, uses_);
    std::optional<legs::LegTimetable> timetable = steps ? legs::on_legs(grid_.base()->network, *steps) : std::nullopt;
    if (!timetable) return;
    const legs::TimetableRequest request{.source = "rounding",
                                         .effort = legs::Effort::quick,
                                         .cutoff = request_.cutoff,
                                         .dive_ticks = 1 + result.work.ticks / 2,
                                         .stop_token = request_.stop_token};
    Work work;
    if (auto plan = legs::best_plan_for(grid_.base(), *std::move(timetable), request, work).solution)
        keep(*std::move(plan));
    result.work += work;
    state_->rounding_ticks += work.ticks;
}

void GridNode::keep(Solution plan) {
    request_.cutoff = std::min(request_.cutoff, plan.objective);
    result.solutions.push_back(std::move(plan));
}

/// Their LPs are exact and much quicker, so they win even if they are a little behind, unless the search
/// needs links. Empty if the grid goes on.
std::optional<Outcome> GridNode::try_legs() {
    if (!at_root() || grid_.base()->techniques.vehicles == VehicleModel::grid) return std::nullopt;
    const auto allowance =
        static_cast<std::int64_t>(tuning_.legs_ratio * static_cast<double>(state_->ticks)) + tuning_.least_legs_ticks;
    if (!state_->legs) {
        legs::LegSubset subset = open_legs(grid_);
        const double columns = std::pow(std::ranges::count(subset.kept, 1), 2) / 2;
        if (columns > static_cast<double>(allowance)) return std::nullopt;
        state_->legs = legs::make_root_relaxation(grid_.base(), std::move(subset));
    }
    NodeRequest request = request_;
    request.warm_start = state_->legs_start;
    request.bound = -infinity;
    request.tick_limit = std::min(allowance - state_->legs_ticks, legs::ticks_left(request_.tick_limit, result.work));
    NodeResult found = std::move(state_->legs->bound(request)->result);
    result.work += found.work;
    state_->legs_ticks += 1 + found.work.ticks;
    state_->legs_start = found.warm_start;
    for (Solution& plan : found.solutions) keep(std::move(plan));
    result.bound = std::max(result.bound, found.bound);
    result.discarded_bound = std::min(result.discarded_bound, found.discarded_bound);
    if (found.outcome == Outcome::closed) return Outcome::closed;
    if (found.outcome == Outcome::unfinished && state_->legs_ticks < allowance) return Outcome::unfinished;
    const std::shared_ptr<const Relaxation> trial = std::exchange(state_->legs, nullptr);
    state_->legs_start = nullptr;
    const double lag = needs_links(grid_.base()->network) ? 0 : tuning_.legs_lag * gap();
    if (found.outcome != Outcome::handed_on || found.bound < grid_.bound() - lag) return std::nullopt;
    return hand_on(legs::continuing(*trial, found.warm_start));
}

Outcome GridNode::hand_on(std::shared_ptr<const Relaxation> successor) {
    result.successor = std::move(successor);
    return Outcome::handed_on;
}

/// A round counts as so many pivots.
Probe GridNode::probe(const Decision& decision, int pivots) {
    GridBound child = grid_;
    child.restrict_to({&decision, 1});
    child.set_cutoff(infinity);
    Probe probe;
    while (child.bound() < request_.cutoff && !request_.stop_token.requested() &&
           child.rounds() <= tuning_.probe_rounds && probe.work.lp_iterations < pivots) {
        probe.work.ticks += child.finish_round(no_work_limit, request_.stop_token, request_.in_parallel);
        probe.work.lp_iterations += tuning_.round_pivots;
    }
    probe.bound = child.bound();
    return probe;
}

class GridRelaxation final : public Relaxation {
public:
    GridRelaxation(std::shared_ptr<const legs::LegBase> base, std::shared_ptr<const RootStart> start)
        : base_(std::move(base)), start_(std::move(start)), tuning_{base_->techniques.tuner}, terms_(base_) {}

    [[nodiscard]] std::string name() const override { return "grid"; }

    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        auto node = std::make_unique<GridNode>(state_for(request), request, tuning_);
        node->result.outcome = node->work();
        return node;
    }

    [[nodiscard]] std::string describe(const Decision& decision) const override { return terms_.describe(decision); }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override { return terms_.codec(); }

private:
    [[nodiscard]] GridState state_for(const NodeRequest& request) const {
        if (const auto* earlier = dynamic_cast<const GridState*>(request.warm_start.get())) return *earlier;
        std::optional<GridBound> grid = start_ ? start_->copy() : std::nullopt;
        return GridState(grid ? *std::move(grid) : GridBound(base_));
    }

    std::shared_ptr<const legs::LegBase> base_;
    std::shared_ptr<const RootStart> start_;
    GridTreeTuning tuning_;
    Terms terms_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_grid_relaxation(std::shared_ptr<const legs::LegBase> base,
                                                       std::shared_ptr<const RootStart> start) {
    return std::make_shared<GridRelaxation>(std::move(base), std::move(start));
}

}  // namespace muster::grid
