#include "muster/solver/diagnosis/late_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/instances/limits.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/delay/least_delay.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/part.hpp"

namespace muster {
namespace {

struct Lateness {
    bool hopeless = true;
    Plan::Delay delay{};
    Period last_period = 0;  ///< In which anything happens in the best plan.
};

Lateness least_tardiness(const Problem& given, Question question, std::int64_t ticks, const SolveContext& context,
                         BestSoFar& best_so_far) {
    const Period horizon = question.problem().horizon;
    question.transport = std::make_shared<const Transport>(under_objective(given, Objective::tardiness), context.tuner);
    if (!plain_causes(*question.transport, context.stop_token, false).empty()) return {};
    InnerSolve inner(context, best_so_far, [&](SolveOptions& options) {
        options.method = "search";
        options.root = "auto";
        options.heuristics.clear();
        options.node_limit.reset();
        options.work_limit = in_millions(ticks);
    });
    Lateness result;
    inner.best_so_far.put_delay_first(given, Objective::tardiness);
    inner.best_so_far.expect([&](const Solution& solution, Plan& /*plan*/) {
        result.last_period = 0;
        for (const Run& run : std::any_cast<const Schedule&>(solution.content).runs)
            result.last_period = std::max(result.last_period, run.arrive);
    });
    DelaySearch search(given, Objective::tardiness, question, inner.context, inner.best_so_far);
    // In its own horizon, the solve has ruled out a delay of 0.
    if (given.horizon == horizon) inner.best_so_far.raise_delay_bound(1);
    while (search.narrow()) {
    }
    result.hopeless = inner.best_so_far.infeasible();
    result.delay = inner.best_so_far.delay();
    best_so_far.count("reasons", 0, inner.best_so_far.work());
    return result;
}

std::string delay_words(const Plan::Delay& delay) {
    if (!delay.worst)
        return fmt::format("a plan, if there is one, is at least {} late", counted(delay.bound, "period"));
    return fmt::format("the best plan is {}{} late",
                       delay.bound < *delay.worst ? fmt::format("{} to ", delay.bound) : "",
                       counted(*delay.worst, "period"));
}

}  // namespace

std::optional<Plan::Reason> how_late(const Problem& given, const Question& question, std::int64_t ticks,
                                     const SolveContext& context, BestSoFar& best_so_far) {
    constexpr const char* command = "run the same `muster solve` with `--objective tardiness`";
    const std::int64_t end = best_so_far.ticks() + ticks;
    const Lateness within = context.options.objective == "tardiness"
                                ? Lateness()
                                : least_tardiness(given, question, ticks, context, best_so_far);
    if (!within.hopeless) {
        return Plan::Reason{
            within.delay.worst ? "late_plan" : "late_plan_undecided",
            fmt::format("If deadlines may be missed, {}. To get it, {}.", delay_words(within.delay), command),
            {}};
    }
    Problem longer = given;
    longer.horizon = std::min(3 * given.horizon, limits::periods);
    const Lateness beyond = least_tardiness(longer, question, end - best_so_far.ticks(), context, best_so_far);
    if (!beyond.delay.worst) return std::nullopt;
    return Plan::Reason{
        "longer_horizon",
        fmt::format("No plan ends within the horizon, however late. In a longer one, {}. To get it, raise the "
                    "horizon to {} and {}.",
                    delay_words(beyond.delay), beyond.last_period + 1, command),
        {}};
}

}  // namespace muster
