#include "muster/solver/delay/least_delay.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "muster/plan/words.hpp"
#include "muster/solver/diagnosis/cost_ceiling.hpp"
#include "muster/solver/diagnosis/fastest_route.hpp"
#include "muster/solver/part.hpp"
#include "muster/solver/what_if/walks.hpp"

namespace muster {
namespace {

/// No plan brings a component to its destination before this: by its fastest route, or by the walk that it has to keep.
Table<ComponentId, Period> earliest_arrivals(const Question& question) {
    const Transport& transport = *question.transport;
    const Availability vehicles = first_vehicles(transport);
    Table<ComponentId, Period> arrivals;
    const auto walks = question.held.empty() ? Table<ComponentId, Walk>() : walks_of(transport, *question.earlier);
    for (const ComponentId id : transport.problem.components.ids()) {
        const bool held = std::ranges::count(question.held, transport.problem.components[id].id) > 0;
        arrivals.push_back(held ? walks[id].steps.back().depart + walks[id].steps.back().pace
                                : fastest_route(transport, id, vehicles).arrival);
    }
    return arrivals;
}

}  // namespace

DelaySearch::DelaySearch(const Problem& given, Objective objective, const Question& question,
                         const SolveContext& context, BestSoFar& best_so_far)
    : given_(given),
      objective_(objective),
      question_(question),
      context_(context),
      best_so_far_(best_so_far),
      ticks_(first_budget(given)) {
    const Table<ComponentId, Period> arrivals = earliest_arrivals(question);
    for (const ComponentId id : given.components.ids()) {
        const Period latest = question.problem().components[id].latest_arrival;
        longest_ = std::max(longest_, delay_of(given.components[id], objective, latest));
        best_so_far.raise_delay_bound(delay_of(given.components[id], objective, std::min(arrivals[id], latest)));
    }
    best_so_far.raise_bound(0, "trivial");
}

void DelaySearch::run() {
    context_.say(fmt::format("First the least worst {}, from {} to {}", to_string(objective_), low(), longest_));
    // A solve that is stopped between two delays should still have a cheap plan, and a bound on its cost.
    for (Period settled = -1; narrow();) {
        if (best_so_far_.incumbent() && !question_.mend && settled != high()) {
            const Period delay = high();
            if (!search_costs(ticks_ / 2)) settled = delay;
        }
    }
    if (best_so_far_.incumbent() && !best_so_far_.limit()) {
        context_.say(fmt::format("\nThen the least cost, with no delay above {}", counted(high(), "period")));
        search_costs(no_work_limit);
    }
    best_so_far_.finish();
}

bool DelaySearch::narrow() {
    bool more = false;
    if (high() - low() == 1) {
        // Nothing waits for the last open delay, so less of its work is thrown away.
        ticks_ *= 2;
        more = narrow_from(Side::below);
    } else {
        more = narrow_from(Side::below);
        const bool left_to_next_round = more && high() - low() == 1;
        if (!left_to_next_round) more = narrow_from(Side::above) || more;
    }
    ticks_ *= 2;
    if (low() > longest_) best_so_far_.raise_bound(infinity, "");
    return more && low() < high() && !best_so_far_.limit();
}

bool DelaySearch::narrow_from(Side side) {
    Question question = question_;
    question.mend = false;
    for (Period step = 1; low() < high() && !best_so_far_.limit(); step = std::min(2 * step, longest_ + 1)) {
        const Period middle = (low() + high() - 1) / 2;
        const Period delay = side == Side::below ? std::min(low() + step - 1, middle) : std::max(high() - step, middle);
        const Finding finding =
            solve_part(restated(with_low_ceiling(within_delay(given_, objective_, delay))), question,
                       {.name = "delay", .ticks = ticks_, .any_plan = true}, context_, best_so_far_);
        const bool found = high() <= delay;
        if (!found && finding.bound == infinity) best_so_far_.raise_delay_bound(delay + 1);
        const bool decided = found || low() > delay;
        context_.say(fmt::format("{:>8.2f}s  at most {}: {}", context_.stop_token.elapsed(), delay,
                                 found     ? fmt::format("a plan with {}", high())
                                 : decided ? "no plan"
                                           : "not yet decided"));
        if (!decided) return finding.cut_short;
    }
    return false;
}

bool DelaySearch::search_costs(std::int64_t ticks) {
    const Restatement restatement = restated(within_delay(given_, objective_, high()));
    const Finding finding = solve_part(restatement, question_, {.name = "cost", .ticks = ticks, .elsewhere = infinity},
                                       context_, best_so_far_);
    // A trial's plan may be cheaper than a repair, but pays no heed to the old plan.
    if (question_.mend && finding.plan) best_so_far_.insist(*finding.plan);
    return finding.cut_short;
}

Restatement DelaySearch::restated(Problem problem) const {
    return Restatement::with_same_names(question_.transport, std::move(problem));
}

}  // namespace muster
