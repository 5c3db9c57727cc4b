#include "muster/solver/part.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "muster/plan/past.hpp"
#include "muster/solver/diagnosis/cost_ceiling.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/search_log.hpp"

namespace muster {
namespace {

constexpr std::int64_t least_part_ticks = 100'000, part_ticks_per_convoy = 5000;

SolveOptions inner_options(SolveOptions options, const BestSoFar& outer_best,
                           const std::function<void(SolveOptions&)>& change) {
    options.start = options.repair = options.debug_plan = std::nullopt;
    options.hold.clear();
    options.now = options.checkpoint = options.resume = "";
    options.log = options.trace = options.vbc = nullptr;
    options.on_update = nullptr;
    options.cutoff.reset();
    if (options.node_limit) options.node_limit = outer_best.nodes_left();
    if (options.work_limit) options.work_limit = in_millions(outer_best.work_left());
    change(options);
    return options;
}

SolveContext on_clock_of(const SolveContext& outer, const SolveOptions& options) {
    SolveContext context(options);
    context.stop_token = outer.stop_token;
    return context;
}

void set_budget(std::int64_t ticks, SolveOptions& options) {
    // The heuristics alone prove nothing, so without any limit they have to find their own end.
    const bool ends_itself = options.method == "heuristic" && !options.time_limit && !options.work_limit;
    if (!ends_itself) options.work_limit = std::min(options.work_limit.value_or(infinity), in_millions(ticks));
}

}  // namespace

InnerSolve::InnerSolve(const SolveContext& outer, const BestSoFar& outer_best,
                       const std::function<void(SolveOptions&)>& change)
    : options(inner_options(outer.options, outer_best, change)),
      context(on_clock_of(outer, options)),
      best_so_far(context, "") {}

std::int64_t first_budget(const Problem& problem) {
    return least_part_ticks + part_ticks_per_convoy * problem.components.count();
}

Finding solve_part(const Restatement& restatement, Question question, const Terms& terms, const SolveContext& context,
                   BestSoFar& best_so_far) {
    const Transport& changed = *restatement.changed;
    question.transport = restatement.changed;
    question.instance = nullptr;
    Work own{.ticks = plain_cause_ticks(changed.problem)};
    const auto raise = [&](double bound, const std::string& source) {
        best_so_far.raise_bound(std::min(terms.elsewhere, bound + restatement.offset), source);
    };
    if (!question.needs_parts() && !plain_causes(changed, context.stop_token, false).empty()) {
        best_so_far.count(terms.name, 0, own);
        raise(infinity, "trivial");
        return {.bound = infinity};
    }
    require_method_fits(changed, context);

    const bool leads = terms.ticks == no_work_limit;
    // A repair is to stay near its old plan, so no other may stand in its way.
    const std::optional<Solution> known = question.mend || terms.any_plan ? std::nullopt : best_so_far.incumbent();
    const std::optional<Solution> start = known ? restatement.to_changed(*known) : std::nullopt;
    const double ceiling =
        cost_ceiling(changed) +
        (question.past ? check_past(changed.problem, question.past->schedule, question.now()).cost.total() : 0);
    const double wanted =
        std::min(context.options.cutoff.value_or(infinity), known && !start ? known->objective : infinity);
    InnerSolve inner(context, best_so_far, [&](SolveOptions& options) {
        options.gap = terms.gap.value_or(options.gap);
        if (terms.any_plan) {
            options.cutoff = ceiling;
            options.gap = 1;
            options.branching = default_rule;
        } else if (wanted < infinity) {
            options.cutoff = wanted - restatement.offset;
        }
        options.on_update = [&](const Plan& plan) { raise(plan.bound.value_or(0), plan.bound_source); };
        if (leads) {
            options.log = context.options.log;
            options.trace = context.options.trace;
            options.vbc = context.options.vbc;
        } else {
            set_budget(terms.ticks, options);
            // A search that is tried again should not begin as it did before.
            options.seed ^= best_so_far.parts();
        }
    });
    if (context.debug_plan) inner.context.debug_plan = restatement.to_changed(*context.debug_plan);
    inner.best_so_far.expect([&](const Solution& solution, Plan& /*plan*/) {
        if (const auto original = restatement.to_original(solution, own)) best_so_far.offer(*original);
    });
    if (leads && restatement.offset > 0)
        context.say(
            fmt::format("The costs below leave out {}, which no choice can change", cost_text(restatement.offset)));
    if (start) inner.best_so_far.offer(*start);
    answer(question, inner.context, inner.best_so_far);

    const Plan result = inner.best_so_far.plan();
    Finding finding{inner.best_so_far.bound(), inner.best_so_far.incumbent(),
                    result.stop != Plan::StopReason::finished};
    if (finding.plan) finding.bound = std::min(finding.bound, finding.plan->objective);
    if (terms.any_plan) finding.bound = finding.bound >= ceiling ? infinity : 0;
    raise(finding.bound, result.bound_source);
    finding.bound += restatement.offset;
    best_so_far.count(terms.name, 0, own);
    best_so_far.absorb(terms.name, inner.best_so_far, leads ? std::optional(restatement.offset) : std::nullopt);
    if (!leads && !terms.any_plan) {
        const Plan whole = best_so_far.plan();
        context.say(fmt::format("{:>8.2f}s  after a search of `{}`: incumbent {}, bound {}", whole.seconds, terms.name,
                                cost_text(whole.objective.value_or(infinity)),
                                cost_text(whole.bound.value_or(infinity))));
    }
    return finding;
}

}  // namespace muster
