#include "muster/solver/question.hpp"

#include <algorithm>

#include "muster/solver/diagnosis/debug_plan.hpp"
#include "muster/solver/diagnosis/watch.hpp"
#include "muster/solver/drops/drop_search.hpp"
#include "muster/solver/head_start.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/past/search_from_now.hpp"
#include "muster/solver/what_if/repair.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

/// What `--repair` and `--hold` ask for. Without them, it restates the problem as itself.
struct WhatIf {
    WhatIf(const Question& question, const StopToken& stop_token) : restatement(question.transport) {
        if (!question.mend && question.held.empty()) return;
        holds.emplace(question.transport, *question.earlier, stop_token);
        held = holds->named(question.held);
        restatement = holds->holding(held, Holds::OldTimes::if_no_dearer);
    }

    std::optional<Holds> holds;
    std::vector<ComponentId> held;
    Restatement restatement;
};

void search_once(const Question& question, SolveContext context, BestSoFar& best_so_far) {
    const WhatIf what_if(question, context.stop_token);
    const Restatement& restatement = what_if.restatement;
    if (context.debug_plan) {
        context.debug_plan = restatement.to_changed(*context.debug_plan);
        if (!context.debug_plan)
            throw InputError("--debug-plan: the plan does not keep the holds, or cannot be stated with them");
        check_models_keep(*context.debug_plan, restatement.changed, context.stop_token);
    }
    if (question.mend) {
        if (repair(*question.earlier, *what_if.holds, what_if.held, context, best_so_far)) return;
        context.say("No repair was found, so the convoys are planned anew\n\n");
    }
    if (restatement.changes()) {
        best_so_far.restate(restatement);
    } else if (question.instance != nullptr && context.options.resume.empty()) {
        take_head_start(*question.instance, *question.transport, context, best_so_far);
    }
    if (best_so_far.infeasible() || context.stop_token.requested()) return;

    watch_for_no_plan(*restatement.changed, context, best_so_far,
                      [&] { run_method(restatement.changed, context, best_so_far); });
}

}  // namespace

bool Question::has_left(const Component& component) const {
    return past && std::ranges::count(past->schedule.journeys, component.id, &Journey::component) > 0;
}

bool Question::may_drop(const Component& component) const {
    return component.drop_cost && !has_left(component) && std::ranges::count(held, component.id) == 0;
}

bool Question::needs_parts() const {
    return past || std::ranges::any_of(problem().components,
                                       [](const Component& component) { return component.drop_cost.has_value(); });
}

void answer(const Question& question, const SolveContext& context, BestSoFar& best_so_far) {
    const auto& components = question.problem().components;
    best_so_far.raise_bound(0, "trivial");  // No cost is negative.
    if (std::ranges::any_of(components, [](const Component& component) { return component.drop_cost.has_value(); })) {
        search_with_drops(question, context, best_so_far);
    } else if (question.past) {
        search_from_now(question, context, best_so_far);
    } else if (components.empty()) {
        best_so_far.offer({0, "trivial", Schedule()});
        best_so_far.finish();
    } else {
        search_once(question, context, best_so_far);
    }
}

}  // namespace muster
