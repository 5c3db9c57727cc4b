#include "muster/bench/judge.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/bench/claims.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/head_start.hpp"
#include "muster/support/error.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

Instance without_components(Instance instance, const std::vector<std::string>& ids) {
    const auto listed = [&](const std::string& id) { return std::ranges::count(ids, id) > 0; };
    std::erase_if(instance.components, [&](const ComponentRecord& component) { return listed(component.id); });
    std::erase_if(instance.precedence, [&](const PrecedenceRecord& precedence) {
        return listed(precedence.first) || listed(precedence.then);
    });
    return instance;
}

/// Throws for what no loads and vehicles could mend.
void require_sound_timetable(const Problem& problem, const Schedule& timetable) {
    constexpr int rule_of_routes = 6;
    for (const Violation& violation : check(problem, timetable).violations) {
        if (violation.rule == 0 || violation.rule == rule_of_routes)
            throw InputError("its timetable fails the check: " + violation.message);
    }
    for (const Journey& journey : timetable.journeys) {
        if (std::ranges::count(timetable.journeys, journey.component, &Journey::component) > 1)
            throw InputError(fmt::format("its timetable lists {} twice", in_quotes(journey.component)));
        for (const Move& move : journey.moves) {
            if (move.depart < 0 || move.arrive <= move.depart || move.arrive >= problem.horizon)
                throw InputError(fmt::format("its timetable has {} on {} from period {} to {}, which cannot be",
                                             in_quotes(journey.component), in_quotes(move.arc), move.depart,
                                             move.arrive));
        }
    }
}

void require_possible_steps(const Transport& transport, const Timetable& timetable) {
    const Problem& problem = transport.problem;
    for (const ComponentId id : timetable.ids()) {
        const Step* previous = nullptr;
        for (const Step& step : timetable[id]) {
            const Arc& arc = problem.arcs[step.arc];
            const char* fault = nullptr;
            if (previous != nullptr && previous->depart + previous->pace < step.depart &&
                problem.nodes[arc.from].kind == NodeKind::junction)
                fault = "after a wait at a junction";
            if (std::ranges::count(transport.paces[step.arc], step.pace) == 0) fault = "at a pace that no asset has";
            if (!transport.usable[id][step.arc] || arc.is_closed_in(step.depart)) fault = "where it may not go";
            if (fault != nullptr)
                throw InputError(fmt::format("its timetable starts {} on {} in period {}, {}",
                                             in_quotes(problem.components[id].id), in_quotes(arc.id), step.depart,
                                             fault));
            previous = &step;
        }
    }
}

double slack_at(double cost) { return rounded_tolerance * std::max(1.0, std::abs(cost)); }

}  // namespace

Plan parse_answer(std::string_view text, const std::string& source) {
    JsonValue root = parse_json(decode_text(text, source), source);
    if (root.kind != JsonValue::Kind::object) throw InputError(source + ": must be a JSON object");
    for (const auto& [key, value] :
         {std::pair<std::string, std::string>{"format", plan_format}, {"status", "unknown"}}) {
        if (root.find(key) == nullptr)
            root.children.push_back({.kind = JsonValue::Kind::text, .text = value, .key = key});
    }
    return parse_plan(to_json(root), source);
}

Judge::Judge(const Instance& instance, Variant variant, std::string_view objective, double gap, StopToken stop_token)
    : instance_(instance),
      objective_(objective_named(objective)),
      given_(expand(instance, variant)),
      problem_(under_objective(given_, objective_)),
      gap_(gap),
      stop_token_(stop_token) {}

Plan Judge::judge(const Plan& answer) const {
    Plan result;
    result.instance = problem_.name;
    result.clock = problem_.clock;
    result.options.variant = problem_.variant;
    if (objective_ != Objective::cost) {
        result.options.settings["objective"] = std::string(to_string(objective_));
        result.delay = Plan::Delay{};
    }
    result.nodes = std::max<std::int64_t>(answer.nodes, 0);
    result.lp_iterations = std::max<std::int64_t>(answer.lp_iterations, 0);

    const Schedule& schedule = answer.schedule;
    if (!schedule.journeys.empty() || !schedule.runs.empty() || !schedule.dropped.empty()) {
        take_schedule(answer, result);
    } else if (answer.objective) {
        throw InputError(fmt::format("it claims a cost of {:.10g}, but gives no plan", *answer.objective));
    }
    take_proofs(answer, result);
    settle(result);
    return result;
}

std::optional<Schedule> Judge::completed(const Schedule& timetable) const {
    Schedule moves{.draws = {}, .runs = {}, .journeys = timetable.journeys, .dropped = timetable.dropped};
    for (Journey& journey : moves.journeys) {
        for (Move& move : journey.moves) move.loads.clear();
    }
    require_sound_timetable(problem_, moves);
    if (moves.journeys.empty()) return moves;

    const Transport transport(
        under_objective(expand(without_components(instance_, moves.dropped), problem_.variant), objective_));
    const Timetable steps = timetable_of(transport.problem, moves);
    require_possible_steps(transport, steps);
    const ResResult res = solve_res(transport, steps, infinity, stop_token_);
    if (!res.solution) return std::nullopt;
    auto schedule = std::any_cast<Schedule>(res.solution->content);
    schedule.dropped = moves.dropped;
    return schedule;
}

void Judge::take_schedule(const Plan& answer, Plan& result) const {
    const bool is_timetable = answer.schedule.runs.empty();
    std::optional<Schedule> schedule = is_timetable ? completed(answer.schedule) : answer.schedule;
    if (!schedule) {
        const char* const fault = problem_.variant.whole_vehicles
                                      ? "no whole vehicles were found that keep its timetable"
                                      : "no vehicles can keep its timetable";
        if (!problem_.variant.whole_vehicles && (answer.solved() || answer.objective)) throw InputError(fault);
        result.warnings = {fault};
        return;
    }
    result.schedule = *std::move(schedule);
    if (problem_.variant.share_all) drop_convoy_marks(result.schedule);
    if (!problem_.variant.packed_vehicles) result.schedule.manifests.clear();
    const Verdict verdict = check(problem_, result.schedule);
    if (!verdict.passed()) throw InputError("its plan fails the check: " + verdict.violations.front().message);

    const double cost = verdict.cost.total();
    // The whole vehicles that were found for a timetable need not be the cheapest.
    const bool cost_is_its_own = !is_timetable || !problem_.variant.whole_vehicles;
    if (cost_is_its_own && answer.objective && *answer.objective < cost - slack_at(cost))
        throw InputError(
            fmt::format("it claims a cost of {:.10g}, but its plan costs {:.10g}", *answer.objective, cost));
    result.status = Plan::Status::feasible;
    result.objective = cost;
    if (!result.delay) return;
    result.delay->worst = worst_delay(given_, objective_, result.schedule);
    if (answer.delay && answer.delay->worst && answer.delay->worst < result.delay->worst) {
        throw InputError(fmt::format("it claims a worst delay of {}, but its plan has {}", *answer.delay->worst,
                                     *result.delay->worst));
    }
}

void Judge::take_proofs(const Plan& answer, Plan& result) const {
    if (answer.status == Plan::Status::infeasible) {
        if (result.objective) throw InputError("it calls the instance infeasible, but gives a plan");
        result.status = Plan::Status::infeasible;
        return;
    }
    result.bound = answer.bound;
    if (result.delay && answer.delay) result.delay->bound = answer.delay->bound;
    if (!result.objective || answer.status != Plan::Status::optimal) return;
    // The word alone claims a bound too, which is then held against the other runs.
    if (!result.bound) result.bound = std::min(*result.objective, answer.objective.value_or(infinity)) * (1 - gap_);
    if (result.delay && !answer.delay) result.delay->bound = *result.delay->worst;
}

void Judge::settle(Plan& result) const {
    if (!result.objective) return;
    const double cost = *result.objective;
    if (result.delay && result.delay->bound > result.delay->worst) {
        throw InputError(fmt::format("it claims that no delay is below {}, but its own plan has {}",
                                     result.delay->bound, *result.delay->worst));
    }
    if (!result.bound) return;
    if (*result.bound > cost + slack_at(cost))
        throw InputError(
            fmt::format("it claims the bound {:.10g}, but its own plan costs {:.10g}", *result.bound, cost));
    result.bound = std::min(*result.bound, cost);
    result.gap = cost > 0 ? (cost - *result.bound) / cost : 0;
    if (*result.gap <= gap_ + rounded_tolerance && has_least_delay(result)) result.status = Plan::Status::optimal;
}

}  // namespace muster::bench
