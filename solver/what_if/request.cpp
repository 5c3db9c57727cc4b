#include "muster/solver/what_if/request.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/clock.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/what_if/given_plans.hpp"
#include "muster/support/error.hpp"

namespace muster {

Request::Request(const Instance& instance, const SolveContext& context)
    : given(expand(instance, context.options.variant)),
      objective(objective_named(context.options.objective)),
      question{.transport = std::make_shared<const Transport>(under_objective(given, objective), context.tuner),
               .instance = &instance},
      options_(context.options) {
    if (const Plan* earlier = earlier_plan(options_)) question.earlier = std::make_shared<const Plan>(*earlier);
    if (!options_.now.empty()) read_past();
    question.mend = options_.repair && !question.past;
    require_suitable_flags();
    if (options_.hold.empty()) return;
    holds_.emplace(question.transport, *question.earlier, context.stop_token);
    held_ = holds_->named(options_.hold);
    for (const ComponentId id : held_) question.held.push_back(given.components[id].id);
}

void Request::read_past() {
    const Period asked = read_now(options_.now, given.clock, given.horizon), now = std::clamp(asked, 0, given.horizon);
    if (asked != now) {
        warnings.push_back(fmt::format("--now {} lies {} the horizon, so {} of the old plan stays.", options_.now,
                                       asked < 0 ? "before" : "after", asked < 0 ? "nothing" : "all"));
    }
    const Retiming retiming(question.earlier->clock, given.clock);
    const Period own_now = Retiming(given.clock, question.earlier->clock).ceil(now);
    Schedule past = past_of(question.earlier->schedule, own_now);
    if (const std::string fault = retiming.fault(past); !fault.empty())
        throw InputError("--now: in the past, " + printable(fault));
    past = in_model_of(given.variant, retiming.retimed(std::move(past)));
    if (given.variant.packed_vehicles && !question.earlier->options.variant.packed_vehicles && !past.journeys.empty())
        throw InputError("--now: the past has no manifests, so the rest cannot be planned with --vehicles packed");
    // A past that breaks a rule leaves no plan, but one that cannot even be read is bad input.
    Verdict verdict = check_past(question.problem(), past, now);
    std::erase_if(verdict.violations, [](const Violation& violation) { return violation.rule != 0; });
    if (!verdict.passed())
        throw InputError(
            fmt::format("--now: what starts before {} is no part of a plan for this instance, with {}:{}\nKeep all "
                        "that the past has used. To close an arc from now on, give it a closed_during.",
                        period_text(given.clock, now), describe_model(given.variant), first_violations(verdict)));
    question.past = {now, std::move(past)};
}

void Request::require_suitable_flags() const {
    if (objective != Objective::cost && options_.cutoff)
        throw InputError(fmt::format("--cutoff does not go with --objective {}, which puts the delay before the cost",
                                     to_string(objective)));
    if ((!options_.checkpoint.empty() || !options_.resume.empty()) &&
        (objective != Objective::cost || question.needs_parts())) {
        throw InputError(
            fmt::format("--checkpoint and --resume save one search, but {} takes a sequence of them; to go on "
                        "from a solve that was stopped, give its plan to --start",
                        objective != Objective::cost ? "--objective " + options_.objective
                        : question.past              ? "--now"
                                                     : "an instance with a drop_cost"));
    }
}

std::string Request::fault_of(const Schedule& schedule) const {
    if (holds_ && !holds_->are_kept(held_, schedule)) return "moves a held convoy";
    if (question.past && !same_past(question.past->schedule, schedule, question.now())) return "changes the past";
    return "";
}

Solution Request::plan_from(const std::string& flag, const Plan& plan) const {
    Solution solution = given_plan(flag, plan, *question.transport);
    if (const std::string fault = fault_of(std::any_cast<const Schedule&>(solution.content)); !fault.empty())
        throw InputError(fmt::format("{}: the plan {}", flag, fault));
    return solution;
}

std::vector<Solution> Request::starts() const {
    std::vector<Solution> starts;
    if (options_.start) starts.push_back(plan_from("--start", *options_.start));
    // Otherwise the repair itself tries its old plan first.
    if (!options_.repair || (!question.past && objective == Objective::cost)) return starts;
    try {
        starts.emplace_back(plan_from("--repair", *options_.repair)).source = "repair";
    } catch (const InputError&) {
        return starts;  // It no longer fits.
    }
    return starts;
}

}  // namespace muster
