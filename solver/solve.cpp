#include "muster/solver/solve.hpp"

#include <fmt/format.h>

#include "muster/engine/debug_solution.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/summary.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/best_so_far.hpp"
#include "muster/solver/diagnosis/conflict.hpp"
#include "muster/solver/diagnosis/debug_plan.hpp"
#include "muster/solver/diagnosis/idle_assets.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/head_start.hpp"
#include "muster/solver/memory.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/what_if/given_plans.hpp"
#include "muster/solver/what_if/repair.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

void require_passed(const Verdict& verdict) {
    if (!verdict.passed()) throw InternalError("the solver's plan fails the checker:" + first_violations(verdict));
}

/// Why a whole plan cannot be driven as it stands, if it cannot.
std::string packing_fault(const Instance& instance, Variant variant, Schedule schedule) {
    variant.packed_vehicles = true;
    const Transport packed(expand(instance, variant));
    Work work;
    std::string fault = packing::add_manifests(packed, schedule, {}, work);
    if (const Verdict verdict = check(packed.problem, schedule); fault.empty() && !verdict.passed())
        fault = verdict.violations.front().message;
    if (fault.empty()) return fault;
    return fmt::format(
        "This plan cannot be packed as it stands: {}. For a plan that can be driven, use --vehicles packed.", fault);
}

void introduce(const Problem& problem, const SolveContext& context) {
    std::size_t items = 0;
    for (const Component& component : problem.components) items += component.items.size();
    context.say(fmt::format("Muster {}: {}", version(), problem.name));
    context.say(fmt::format("{} nodes, {} arcs, {} assets, {} components with {} items, {} periods",
                            problem.nodes.size(), problem.arcs.size(), problem.assets.size(), problem.components.size(),
                            items, problem.horizon));
    context.say(fmt::format("Method {}, {}\n\n", context.options.method, context.describe()));
}

/// What `--repair` and `--hold` ask for. Without them, it restates the problem as itself.
struct WhatIf {
    WhatIf(const std::shared_ptr<const Transport>& transport, const SolveContext& context) : restatement(transport) {
        const Plan* earlier = earlier_plan(context.options);
        if (earlier == nullptr) return;
        holds.emplace(transport, *earlier, context.stop_token);
        held = holds->named(context.options.hold);
        restatement = holds->holding(held, Holds::OldTimes::if_no_dearer);
    }

    std::optional<Holds> holds;
    std::vector<ComponentId> held;
    Restatement restatement;
};

void explain_given_plan(const Problem& problem, const SolveContext& context) {
    const SolveOptions& options = context.options;
    if (!options.repair && !options.start) return;
    const std::string note = note_on_clocks((options.repair ? options.repair : options.start)->clock, problem.clock);
    if (!note.empty()) context.say(note + "\n\n");
    if (options.repair) context.say(fmt::format("Repairing with {}\n\n", describe_model(problem.variant)));
}

Solution debug_plan_in(const Restatement& restatement, const Plan& plan) {
    std::optional<Solution> solution = restatement.to_changed(given_plan("--debug-plan", plan, *restatement.original));
    if (!solution) throw InputError("--debug-plan: the plan does not keep the holds, or cannot be stated with them");
    return *std::move(solution);
}

void search(const Instance& instance, const WhatIf& what_if, const SolveContext& context, BestSoFar& best_so_far) {
    const SolveOptions& options = context.options;
    const Restatement& restatement = what_if.restatement;
    if (options.start) best_so_far.offer(given_plan("--start", *options.start, *restatement.original));
    best_so_far.raise_bound(0, "trivial");  // No cost is negative.
    if (options.repair && what_if.holds) {
        if (repair(*options.repair, *what_if.holds, what_if.held, context, best_so_far)) return;
        context.say("No repair was found, so the convoys are planned anew\n\n");
    }
    if (restatement.changes()) {
        best_so_far.restate(restatement);
    } else if (options.resume.empty()) {
        take_head_start(instance, *restatement.original, context, best_so_far);
    }
    if (best_so_far.infeasible() || context.stop_token.requested()) return;

    run_method(restatement.changed, context, best_so_far);
}

Plan solve_as_given(const Instance& instance, const SolveOptions& options) {
    SolveContext context(options);
    require_room_for_tables(instance, context.memory);
    BestSoFar best_so_far(context, instance.name);
    const auto transport = std::make_shared<const Transport>(expand(instance, options.variant), context.tuner);
    const Problem& problem = transport->problem;
    const WhatIf what_if(transport, context);
    best_so_far.set_clock(problem.clock);
    best_so_far.expect([&](const Solution& solution, Plan& plan) {
        plan.schedule = std::any_cast<Schedule>(solution.content);
        require_passed(check(problem, plan.schedule));
        if (what_if.holds && !what_if.holds->are_kept(what_if.held, plan.schedule))
            throw InternalError("the solver's plan moves a held convoy");
    });
    require_method_fits(*transport, context);
    introduce(problem, context);
    explain_given_plan(problem, context);
    best_so_far.warn(idle_assets(*transport, context.stop_token));
    if (options.debug_plan) {
        context.debug_plan = debug_plan_in(what_if.restatement, *options.debug_plan);
        check_models_keep(*context.debug_plan, what_if.restatement.changed, context.stop_token);
    }

    std::vector<Plan::Reason> reasons = plain_causes(*transport, context.stop_token);
    if (reasons.empty()) {
        search(instance, what_if, context, best_so_far);
    } else {
        best_so_far.raise_bound(infinity, "");
    }
    if (context.debug_plan && cuts_off(best_so_far.bound(), *context.debug_plan)) {
        report_cut_off(*context.debug_plan, "a split, a probe or a bound from outside the tree");
    }
    if (reasons.empty() && best_so_far.plan().status == Plan::Status::infeasible) {
        context.say("There is no plan. Looking for the reason.\n\n");
        const Plan::Reason held{
            "held", "No plan keeps the held convoys to their routes and times. Hold fewer of them.", {}};
        reasons = what_if.held.empty() ? explain_conflict(*transport, context) : std::vector{held};
    }

    Plan plan = best_so_far.plan();
    plan.reasons = std::move(reasons);
    if (plan.solved() && problem.variant.whole_vehicles && !problem.variant.packed_vehicles)
        plan.packing_fault = packing_fault(instance, problem.variant, plan.schedule);
    require_passed(check(problem, plan));
    best_so_far.deliver_traces();
    context.say(summarise(problem, plan));
    return plan;
}

}  // namespace

Plan solve(const Instance& instance, const SolveOptions& options) {
    return options.repair ? solve_as_given(instance, with_model_of_repair(options)) : solve_as_given(instance, options);
}

}  // namespace muster
