#include "muster/solver/diagnosis/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/clock.hpp"
#include "muster/plan/past.hpp"
#include "muster/solver/diagnosis/conflict.hpp"
#include "muster/solver/diagnosis/late_plan.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/diagnosis/some_components.hpp"
#include "muster/solver/past/future_problem.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

/// Reasons get a few seconds' worth of work, or as much as the proof took.
constexpr std::int64_t least_reason_ticks = 2'400'000;

/// The components that have to move, none of them before `now` unless it has. Every plan leaves one of this problem.
std::shared_ptr<const Transport> obligatory_part(const Question& question) {
    if (!question.needs_parts()) return question.transport;
    Problem problem = question.problem();
    std::vector<ComponentId> kept;
    for (const ComponentId id : problem.components.ids()) {
        Component& component = problem.components[id];
        if (!question.may_drop(component)) kept.push_back(id);
        if (!question.has_left(component))
            component.earliest_departure = std::max(component.earliest_departure, question.now());
        component.drop_cost.reset();
    }
    return std::make_shared<const Transport>(with_only(std::move(problem), kept), question.transport->tuner);
}

std::vector<Plan::Reason> faults_of_past(const Question& question) {
    constexpr std::size_t most_faults = 5;
    std::vector<Plan::Reason> reasons;
    for (const Violation& fault : check_past(question.problem(), question.past->schedule, question.now()).violations) {
        if (reasons.size() < most_faults)
            reasons.push_back({"past", fmt::format("The past breaks {}.", describe(fault)), {}});
    }
    if (!reasons.empty()) {
        reasons.push_back(
            {"past",
             fmt::format(
                 "The past must obey the changed instance too. Let a change, such as a closure, begin at {} or later.",
                 period_text(question.problem().clock, question.now())),
             {}});
    }
    return reasons;
}

/// Names the convoys under way that cannot arrive in time from where they are, or else blames the past as a whole.
std::vector<Plan::Reason> blame_the_past(const Question& question, const StopToken& stop_token) {
    const auto situation = std::make_shared<const Situation>(obligatory_part(question), *question.past);
    const Restatement future = FutureProblem(situation, FutureProblem::Form::loose).restatement();
    const std::string from = "from where things stand at " + period_text(question.problem().clock, question.now());
    std::vector<Plan::Reason> reasons = plain_causes(*future.changed, stop_token, false);
    if (reasons.empty() || reasons.front().components.empty())
        return {{"past", fmt::format("No plan goes on {}.", from), {}}};
    const std::string& id = reasons.front().components.back();
    return {{"past",
             fmt::format("Component {} cannot arrive within its window and its precedences {}.", in_quotes(id), from),
             {id}}};
}

}  // namespace

std::vector<Plan::Reason> plain_reasons(const Question& question, const StopToken& stop_token) {
    std::vector<Plan::Reason> reasons = question.past ? faults_of_past(question) : std::vector<Plan::Reason>();
    return reasons.empty() ? plain_causes(*obligatory_part(question), stop_token) : reasons;
}

void add_searched_reasons(const Problem& given, const Question& question, const SolveContext& context,
                          BestSoFar& best_so_far, std::vector<Plan::Reason>& reasons) {
    const std::int64_t ticks = std::min(best_so_far.work_left(), std::max(least_reason_ticks, best_so_far.ticks()));
    const std::int64_t end = best_so_far.ticks() + ticks;
    if (reasons.empty()) context.say("There is no plan. Looking for the reason.\n\n");
    const std::optional<Plan::Reason> late = how_late(given, question, ticks / 3, context, best_so_far);
    if (reasons.empty() && !question.held.empty()) {
        reasons = {{"held", "No plan keeps the held convoys to their routes and times. Hold fewer of them.", {}}};
    } else if (reasons.empty() && question.past) {
        reasons = blame_the_past(question, context.stop_token);
    } else if (reasons.empty()) {
        Trials trials(context);
        reasons = explain_conflict(*obligatory_part(question), trials, end - best_so_far.ticks());
        best_so_far.count("reasons", 0, trials.work);
    }
    if (late) reasons.push_back(*late);
}

}  // namespace muster
