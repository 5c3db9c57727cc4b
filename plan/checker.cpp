#include "muster/plan/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/plan/check/rules.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"

namespace muster {
namespace {

/// How far a stated cost may be from the replayed one. The second term matters for a plan that costs nothing, and
/// keeps the tolerance independent of the unit of money.
double cost_slack(const Problem& problem, double cost) {
    double dearest = 0;
    for (const Asset& asset : problem.assets) dearest = std::max({dearest, asset.fixed_cost, asset.loaded_cost});
    return replay::tolerance * (cost + replay::tolerance * dearest);
}

void check_claims(const Problem& problem, const Plan& plan, Verdict& verdict) {
    const double cost = verdict.cost.total();
    const double slack = cost_slack(problem, cost);
    if (plan.objective && (std::isnan(*plan.objective) || std::abs(*plan.objective - cost) > slack))
        verdict.violations.push_back(
            {0, fmt::format("the stated objective is {:.10g}, but the plan costs {:.10g}", *plan.objective, cost)});
    if (plan.bound && *plan.bound > cost + slack && verdict.passed())
        verdict.violations.push_back(
            {0, fmt::format("the stated bound is {:.10g}, but the plan costs only {:.10g}", *plan.bound, cost)});
}

void check_delay(const Plan::Delay& stated, Period worst, Verdict& verdict) {
    if (stated.worst && *stated.worst != worst)
        verdict.violations.push_back(
            {0, fmt::format("the stated worst delay is {}, but the plan's is {}", *stated.worst, worst)});
    if (stated.bound > worst && verdict.passed())
        verdict.violations.push_back(
            {0, fmt::format("the stated bound on the delay is {}, but the plan's is only {}", stated.bound, worst)});
}

Verdict check_until(const Problem& problem, const Schedule& schedule, std::optional<Period> now) {
    Verdict verdict;
    replay::Replay replay = replay::resolve(problem, schedule, verdict.violations);
    replay.now = now;
    auto presences = replay::presences(replay);
    if (now) std::erase_if(presences, [&](const replay::Presence& presence) { return presence.time >= *now; });
    replay::check_vehicles(replay, presences, verdict.violations);
    replay::check_convoys(replay, verdict.violations);
    replay::check_loads(replay, presences, verdict.violations);
    if (problem.variant.packed_vehicles) replay::check_manifests(replay, presences, verdict.violations);
    std::ranges::stable_sort(verdict.violations, {}, &Violation::rule);
    verdict.cost = replay::total_cost(replay);
    return verdict;
}

}  // namespace

std::string describe(const Violation& violation) {
    return (violation.rule == 0 ? "plan: " : fmt::format("rule {}: ", violation.rule)) + printable(violation.message);
}

Verdict check(const Problem& problem, const Schedule& schedule) { return check_until(problem, schedule, std::nullopt); }

Verdict check_past(const Problem& problem, const Schedule& past, Period now) { return check_until(problem, past, now); }

Verdict check(const Problem& problem, const Plan& plan) {
    const Schedule& schedule = plan.schedule;
    if (!plan.solved() && schedule.draws.empty() && schedule.runs.empty() && schedule.journeys.empty() &&
        schedule.dropped.empty())
        return {};
    const Objective objective = objective_of(plan.options);
    const Retiming retiming(plan.clock, problem.clock);
    Verdict verdict = check(under_objective(problem, objective), retiming.retimed(schedule));
    // What the rules say of rounded times would mislead.
    if (const std::string fault = retiming.fault(schedule); !fault.empty()) verdict.violations = {{0, fault}};
    check_claims(problem, plan, verdict);
    // A stated delay is in the plan's own periods.
    if (plan.delay && objective != Objective::cost && !retiming.changes())
        check_delay(*plan.delay, worst_delay(problem, objective, schedule), verdict);
    if (!plan.solved())
        verdict.violations.push_back(
            {0, fmt::format("the status is '{}', but the lists are not empty", to_string(plan.status))});
    return verdict;
}

}  // namespace muster
