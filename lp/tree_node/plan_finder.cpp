#include "muster/lp/tree_node/plan_finder.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/plans/parties.hpp"
#include "muster/lp/plans/realization.hpp"
#include "muster/lp/plans/rounding.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {

void PlanFinder::try_on(const Flows& flows, const Diagnosis& diagnosis) {
    const bool pools = diagnosis.flaw == Flaw::pooling;
    const bool can_split = !diagnosis.splits.empty();
    // No timetable, or one in which it is still open who meets whom.
    if (!diagnosis.timetable || (pools && can_split)) return round_now_and_then(flows);

    const LegTimetable& timetable = *diagnosis.timetable;
    if (diagnosis.flaw == Flaw::packing) return pack_and_try(flows, timetable);
    const bool by_asset = node_.stage == Stage::handovers_by_asset;
    if (by_asset) keep(realize(node_.model, timetable, flows, source_, result_.work));
    if (meets_bound_ || can_split || diagnosis.can_tighten) return;

    // The subtree is about to leave this stage, unless the best plan for this timetable meets its bound.
    if (by_asset || pools) {
        try_before_dpm(flows, timetable);
    } else {
        solve(timetable, source_, Effort::quick);
    }
}

void PlanFinder::round_now_and_then(const Flows& flows) {
    const auto is_due = [&](int period) { return node_.request.seed % period == 0; };
    const TreeNodeTuning& tuning = node_.tuning;
    const bool at_root = node_.request.depth == 0;
    const int period = cutoff_ == infinity ? tuning.urgent_rounding_period : tuning.rounding_period;
    if (!node_.model.techniques.rounding || !(at_root || is_due(period))) return;

    const std::optional<LegTimetable> timetable = round_flows(node_.model, node_.domain, flows, result_.work);
    if (!timetable) return;
    const bool urgent = cutoff_ == infinity;
    const bool keeps_breaking = history_.capacity_violations + 1 >= tuning.violations_before_res;
    const Effort effort = urgent || (keeps_breaking && is_due(tuning.res_period)) ? Effort::mending : Effort::quick;
    const bool broke_capacity = solve(*timetable, "rounding", effort);
    if (broke_capacity) ++history_.capacity_violations;
}

/// Splits that only narrow a subtree often leave its solution as it is, so this waits for the bound to rise.
void PlanFinder::try_before_dpm(const Flows& flows, const LegTimetable& timetable) {
    if (result_.bound <= history_.unmet_bound * (1 + tolerance::rounded_cost)) return;
    // Otherwise the flows are already the best that the legs have for this timetable.
    const bool legs_may_help = flows.counts_on_pooling || node_.variant().whole_vehicles;
    solve(timetable, source_, legs_may_help ? Effort::thorough : Effort::expanded);
    history_.unmet_bound = result_.bound;
}

/// A slice of packing that does not decide the tree node may still have found a better loading than any so far.
void PlanFinder::pack_and_try(const Flows& flows, const LegTimetable& timetable) {
    history_.packing_efforts = pack_further(node_.model, timetable, flows, result_.work);
    solve(timetable, source_, Effort::quick);
}

bool PlanFinder::solve(const LegTimetable& timetable, const char* source, Effort effort) {
    const TimetableRequest request{.source = source,
                                   .effort = effort,
                                   .cutoff = cutoff_,
                                   .good_enough = good_enough(),
                                   .stop_token = node_.request.stop_token,
                                   .packing_efforts = history_.packing_efforts};
    TimetablePlan plan = best_plan_for(*node_.subtree.models, timetable, request, result_.work);
    keep(std::move(plan.solution));
    return plan.lacked_room;
}

void PlanFinder::keep(std::optional<Solution> plan) {
    if (!plan) return;
    meets_bound_ |= plan->objective <= good_enough();
    cutoff_ = std::min(cutoff_, plan->objective);
    result_.solutions.push_back(*std::move(plan));
}

double PlanFinder::good_enough() const {
    // A little inside the gap, so that round-off cannot leave the search just outside it.
    const double gap = std::max(node_.request.gap * (1 - tolerance::rounded_cost), tolerance::cost);
    return result_.bound / (1 - gap);
}

}  // namespace muster::legs
