#include "muster/solver/past/search_from_now.hpp"

#include "muster/plan/past.hpp"
#include "muster/solver/part.hpp"
#include "muster/solver/past/fixed_past.hpp"
#include "muster/solver/past/future_problem.hpp"

namespace muster {
namespace {

void search_the_rest(const Question& question, const SolveContext& context, BestSoFar& best_so_far) {
    const auto situation = std::make_shared<const Situation>(question.transport, *question.past);
    const auto goes_on = [&] { return !best_so_far.closed() && !best_so_far.limit(); };
    const auto search = [&](const FutureProblem& future, const Terms& terms) {
        return solve_part(future.restatement(), future.question_for(question), terms, context, best_so_far);
    };
    const FutureProblem tight(situation, FutureProblem::Form::tight);
    const auto search_plans = [&](Terms terms) {
        const Finding finding = search(tight, terms);
        // A wide gap may end the search at a plan that does not fit the past, though later ones would.
        terms.gap = SearchOptions().gap;
        const bool ended_early =
            finding.plan && !best_so_far.incumbent() && context.options.gap > terms.gap && goes_on();
        return finding.cut_short || (ended_early && search(tight, terms).cut_short);
    };
    if (tight.loses_no_plan()) {
        search_plans({.name = "future", .elsewhere = infinity});
    } else {
        const FutureProblem loose(situation, FutureProblem::Form::loose);
        bool plans = true, bounds = true;
        for (std::int64_t ticks = first_budget(question.problem()); (plans || bounds) && goes_on(); ticks *= 3) {
            // Plans matter more than bounds, which the loose form can only come near.
            if (plans) plans = search_plans({.name = "future", .ticks = 2 * ticks});
            if (bounds && goes_on())
                bounds = search(loose, {.name = "loose_future", .ticks = ticks, .elsewhere = infinity}).cut_short;
        }
    }
    if (goes_on() && question.held.empty() && context.options.method != "heuristic")
        search_with_fixed_past(*situation, context, best_so_far);
}

}  // namespace

void search_from_now(const Question& question, const SolveContext& context, BestSoFar& best_so_far) {
    const Verdict past = check_past(question.problem(), question.past->schedule, question.now());
    best_so_far.raise_bound(past.passed() ? past.cost.total() : infinity, "past");
    if (past.passed()) search_the_rest(question, context, best_so_far);
    best_so_far.finish();
}

}  // namespace muster
