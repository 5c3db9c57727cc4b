#include "muster/lp/tree_node/leg_node.hpp"

#include <algorithm>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/branching/explanation.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/plans/rounding.hpp"
#include "muster/network/leg_timetable.hpp"
#include "muster/network/restriction_of.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// Rounding is tried at one tree node in so many: without a plan, and with one.
constexpr std::uint64_t urgent_rounding_period = 2, rounding_period = 8;
/// A rounded timetable that breaks a capacity goes to DPM-RES, which is hundreds of times dearer, this seldom,
/// and only where that has happened a few times on the way down.
constexpr std::uint64_t res_period = 64;
constexpr int violations_before_res = 3;
/// Part of a dear vehicle, such as a train, is split before anything else if it is worth this much of the bound.
constexpr double urgent_rounding_cost = 0.05;
/// The DPM gets a subtree once no window holds more periods than this. Wider ones let its LP smear the convoys.
constexpr Period widest_dpm_window = 8;
/// A DPM with no more columns than this gets a subtree at once: one LP of it costs less than many on parts. Whole
/// vehicles take it many LPs in any case, so for them the routes are settled first.
constexpr double small_dpm_columns = 50'000;

}  // namespace

LegNode::LegNode(const Subtree& subtree, const NodeRequest& request, std::shared_ptr<LegWarmStart> state)
    : models_(subtree.models),
      model_(*subtree.model),
      unit_(model_.transport().cost_unit),
      exact_(subtree.exact),
      request_(request),
      cutoff_(request.cutoff),
      domain_(subtree.root),
      child_state_(std::move(state)) {
    if (request.path.empty() && !request.warm_start) request_.warm_start = subtree.first_start;
    if (const auto* parent = dynamic_cast<const LegWarmStart*>(request_.warm_start.get())) {
        child_state_->unrealized = parent->unrealized;
        child_state_->capacity_violations = parent->capacity_violations;
    }
    result.bound = std::max(request.bound, 0.0);
}

Meaning LegNode::explain(const Candidate& candidate) const {
    std::vector<Entry> costs = reduced_costs();
    for (Entry& cost : costs) cost.value *= unit_;
    return legs::explain(model_, domain_, *flows_, costs, candidate);
}

bool LegNode::enter() {
    if (model_.feasible) {
        for (const Decision& decision : request_.path) domain_.apply(decision);
        result.work.ticks += domain_.ticks();
        if (domain_.propagate()) return true;
    }
    result.outcome = Outcome::closed;
    result.bound = infinity;
    return false;
}

Probe LegNode::probe(const Decision& decision, int pivots) {
    Domain child = domain_;
    child.apply(decision);
    Probe probe{infinity, {child.ticks() / 2}};
    if (!child.propagate()) return probe;
    const LpResult lp =
        solve_child(child, {.cutoff = cutoff_ / unit_, .pivots = pivots, .stop_token = request_.stop_token});
    probe.bound = std::max(result.bound, lp.bound * unit_);
    probe.work += lp.work;
    return probe;
}

LpLimits LegNode::limits() const {
    const std::int64_t ticks = request_.tick_limit == no_work_limit
                                   ? no_work_limit
                                   : std::max<std::int64_t>(1, request_.tick_limit - result.work.ticks);
    return {.cutoff = cutoff_ / unit_, .ticks = ticks, .stop_token = request_.stop_token};
}

std::optional<Outcome> LegNode::take(const LpResult& lp) {
    result.work += lp.work;
    result.bound = std::max(result.bound, lp.bound * unit_);
    if (result.bound >= cutoff_ || lp.status == LpStatus::infeasible || lp.status == LpStatus::cut_off)
        return Outcome::closed;
    if (lp.status == LpStatus::optimal) return std::nullopt;
    return lp.status == LpStatus::unfinished ? Outcome::unfinished : hand_on();
}

std::optional<LegTimetable> LegNode::schedule() {
    std::optional<Routes> routes = flows_->routes(model_.network);
    if (!routes) return std::nullopt;
    result.work.ticks += domain_.ticks() / 2;
    std::optional<LegTimetable> timetable = schedule_flows(domain_, *routes, *flows_);
    // A plan need not lie in the tree node whose bound it meets.
    return timetable ? timetable : schedule_flows(model_.root, *routes, *flows_);
}

Outcome LegNode::split() {
    if (result.candidates.empty()) whole_splits().add_fleets(urgent_rounding_cost * result.bound / unit_);
    if (result.candidates.empty()) add_splits();
    const std::uint64_t period = cutoff_ == infinity ? urgent_rounding_period : rounding_period;
    if (model_.techniques.rounding && (request_.depth == 0 || request_.seed % period == 0)) round();
    if (met_) return Outcome::closed;
    if (exact_ && stalls_before_dpm()) return hand_to_dpm();
    return result.candidates.empty() ? hand_on() : Outcome::split;
}

/// The DPM knows no orders, and would search the same plans on both sides of such a split.
bool LegNode::stalls_before_dpm() const {
    const auto is_order = [](const Candidate& candidate) { return candidate.kind == SplitKind::order; };
    return flows_->counts_on_pooling && !request_.path.empty() && cutoff_ < infinity &&
           result.bound <= request_.bound * (1 + tolerance::integer) && !model_.problem().variant.whole_vehicles &&
           std::ranges::all_of(result.candidates, is_order) && has_small_dpm();
}

void LegNode::round() {
    const std::optional<LegTimetable> timetable = round_flows(model_, domain_, *flows_, result.work);
    if (!timetable) return;
    const bool again = child_state_->capacity_violations + 1 >= violations_before_res;
    const bool urgent = cutoff_ == infinity || (request_.depth == 0 && !exact_);
    const bool mend = urgent || (again && request_.seed % res_period == 0);
    if (offer_plan_for(*timetable, "rounding", mend ? Effort::mending : Effort::quick))
        ++child_state_->capacity_violations;
}

double LegNode::gap_to_meet() const { return std::max(request_.gap * (1 - tolerance::integer), tolerance::cost); }

void LegNode::offer(std::optional<Solution> solution) {
    if (!solution) return;
    const double objective = solution->objective;
    result.solutions.push_back(std::move(*solution));
    met_ |= objective - result.bound <= objective * gap_to_meet();
    cutoff_ = std::min(cutoff_, objective);
}

bool LegNode::offer_plan_for(const LegTimetable& timetable, const char* source, Effort effort) {
    const double good_enough = result.bound / (1 - gap_to_meet());
    const std::int64_t ticks = exact_ ? no_work_limit : request_.tick_limit;
    TimetablePlan plan = best_plan_for(*models_, timetable,
                                       {source, effort, cutoff_, good_enough, ticks, request_.stop_token}, result.work);
    offer(std::move(plan.solution));
    return plan.lacked_room;
}

Outcome LegNode::refine(const LegTimetable& timetable, const char* source) {
    offer_plan_for(timetable, source, Effort::quick);
    if (met_) return Outcome::closed;
    if (!model_.by_asset) domain_.forget_columns(model_.first_leg_column());
    result.successor = make_handover_relaxation({models_, &models_->by_asset(), domain_, exact_});
    return Outcome::handed_on;
}

void LegNode::try_timetable(const LegTimetable& timetable, const char* source) {
    if (met_ || result.bound <= child_state_->unrealized * (1 + tolerance::integer)) return;
    const bool legs_may_help = flows_->counts_on_pooling || model_.problem().variant.whole_vehicles;
    offer_plan_for(timetable, source, legs_may_help ? Effort::thorough : Effort::expanded);
    child_state_->unrealized = result.bound;
}

bool LegNode::has_small_dpm() const { return models_->dpm_columns() <= small_dpm_columns; }

/// The DPM does not know who is to meet, so it would search the same plans on both sides of such a split. That pays
/// only where it is dear.
void LegNode::add_pooling_splits() {
    if (flows_->counts_on_pooling) add_encounter_splits(model_, domain_, *flows_, has_small_dpm(), result.candidates);
}

Outcome LegNode::narrow_for_dpm() {
    const bool small = has_small_dpm();
    const bool whole = model_.problem().variant.whole_vehicles;
    if (small && !whole) return hand_to_dpm();
    add_settling_splits(domain_, *flows_, result.candidates);
    if (result.candidates.empty()) add_encounter_splits(model_, domain_, *flows_, false, result.candidates);
    if (result.candidates.empty() && !small) add_halving_split(domain_, widest_dpm_window, result.candidates);
    return result.candidates.empty() ? hand_to_dpm() : Outcome::split;
}

Outcome LegNode::hand_to_dpm() {
    // A small DPM has too few tree nodes to make up for a root that is solved twice.
    const bool roomy = flows_ && flows_->counts_on_pooling && !has_small_dpm();
    result.successor = roomy ? make_roomy_dpm(model_.network.transport, restriction_of(domain_))
                             : make_dpm(model_.network.transport, restriction_of(domain_));
    return Outcome::handed_on;
}

std::string LegRelaxation::describe(const Decision& decision) const {
    return legs::describe(*subtree_.model, decision);
}

std::optional<std::vector<Decision>> LegRelaxation::pin(const Solution& solution) const {
    const LegModel& model = *subtree_.model;
    return decisions_of(model.network, timetable_of(model.problem(), std::any_cast<const Schedule&>(solution.content)));
}

}  // namespace muster::legs
