#include "muster/solver/solve.hpp"

#include <fmt/format.h>

#include "muster/engine/debug_solution.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/summary.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/delay/least_delay.hpp"
#include "muster/solver/diagnosis/idle_assets.hpp"
#include "muster/solver/diagnosis/narrow_nodes.hpp"
#include "muster/solver/diagnosis/reasons.hpp"
#include "muster/solver/memory.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/what_if/given_plans.hpp"
#include "muster/solver/what_if/request.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

/// Millions of ticks. Whoever plans in mid-operation and sets no limit wants an answer within seconds.
constexpr double work_from_now = 3;

void require_passed(const Verdict& verdict) {
    if (!verdict.passed()) throw InternalError("the solver's plan fails the checker:" + first_violations(verdict));
}

/// Why a whole plan cannot be driven as it stands, if it cannot.
std::string packing_fault(Problem problem, Schedule schedule) {
    problem.variant.packed_vehicles = true;
    const Transport packed(std::move(problem));
    Work work;
    std::string fault = packing::add_manifests(packed, schedule, {}, work);
    if (const Verdict verdict = check(packed.problem, schedule); fault.empty() && !verdict.passed())
        fault = verdict.violations.front().message;
    if (fault.empty()) return fault;
    return fmt::format(
        "This plan cannot be packed as it stands: {}. For a plan that can be driven, use --vehicles packed.", fault);
}

void introduce(const Problem& problem, const SolveContext& context) {
    const SolveOptions& options = context.options;
    std::size_t items = 0;
    for (const Component& component : problem.components) items += component.items.size();
    context.say(fmt::format("Muster {}: {}", version(), problem.name));
    context.say(fmt::format("{} nodes, {} arcs, {} assets, {} components with {} items, {} periods",
                            problem.nodes.size(), problem.arcs.size(), problem.assets.size(), problem.components.size(),
                            items, problem.horizon));
    context.say(fmt::format("Method {}, {}\n\n", options.method, context.describe()));
    if (!options.repair && !options.start) return;
    const std::string note = note_on_clocks((options.repair ? options.repair : options.start)->clock, problem.clock);
    if (!note.empty()) context.say(note + "\n\n");
    if (options.repair) context.say(fmt::format("Repairing with {}\n\n", describe_model(problem.variant)));
}

void search(const Request& request, const SolveContext& context, BestSoFar& best_so_far) {
    for (const Solution& start : request.starts()) best_so_far.offer(start);
    if (request.objective == Objective::cost) {
        answer(request.question, context, best_so_far);
    } else {
        DelaySearch(request.given, request.objective, request.question, context, best_so_far).run();
    }
}

void check_debug_plan_is_left(const Request& request, const Solution& debug_plan, const BestSoFar& best_so_far) {
    const Period delay =
        worst_delay(request.given, request.objective, std::any_cast<const Schedule&>(debug_plan.content));
    const Plan::Delay found = best_so_far.delay();
    if (delay < found.bound) report_cut_off(debug_plan, "the bound on the delay");
    if (delay <= found.worst.value_or(delay) && cuts_off(best_so_far.bound(), debug_plan))
        report_cut_off(debug_plan, "a split, a probe or a bound from outside the tree");
}

Plan solve_as_given(const Instance& instance, const SolveOptions& options) {
    SolveContext context(options);
    require_room_for_tables(instance, context.memory);
    BestSoFar best_so_far(context, instance.name);
    const Request request(instance, context);
    const Transport& transport = *request.question.transport;
    const Problem& problem = transport.problem;
    best_so_far.set_clock(problem.clock);
    best_so_far.put_delay_first(request.given, request.objective);
    best_so_far.expect([&](const Solution& solution, Plan& plan) {
        plan.schedule = std::any_cast<Schedule>(solution.content);
        require_passed(check(problem, plan.schedule));
        if (const std::string fault = request.fault_of(plan.schedule); !fault.empty())
            throw InternalError("the solver's plan " + fault);
    });
    require_method_fits(transport, context);
    introduce(problem, context);
    best_so_far.warn(idle_assets(transport, context.stop_token));
    best_so_far.warn(narrow_nodes(transport));
    best_so_far.warn(request.warnings);
    if (options.debug_plan) context.debug_plan = request.plan_from("--debug-plan", *options.debug_plan);

    std::vector<Plan::Reason> reasons = plain_reasons(request.question, context.stop_token);
    if (reasons.empty()) {
        search(request, context, best_so_far);
    } else {
        best_so_far.raise_bound(infinity, "");
    }
    if (context.debug_plan) check_debug_plan_is_left(request, *context.debug_plan, best_so_far);
    if (best_so_far.plan().status == Plan::Status::infeasible)
        add_searched_reasons(request.given, request.question, context, best_so_far, reasons);

    Plan plan = best_so_far.plan();
    plan.reasons = std::move(reasons);
    if (plan.solved() && problem.variant.whole_vehicles && !problem.variant.packed_vehicles)
        plan.packing_fault = packing_fault(problem, plan.schedule);
    require_passed(check(request.given, plan));
    best_so_far.deliver_traces();
    context.say(summarise(request.given, plan));
    return plan;
}

}  // namespace

Plan solve(const Instance& instance, const SolveOptions& options) {
    if (!options.repair) return solve_as_given(instance, options);
    SolveOptions repairing = with_model_of_repair(options);
    if (options.now.empty() || options.time_limit || options.work_limit || options.node_limit)
        return solve_as_given(instance, repairing);
    for (repairing.work_limit = work_from_now;; *repairing.work_limit *= 4) {
        Plan plan = solve_as_given(instance, repairing);
        if (plan.solved() || plan.stop != Plan::StopReason::work_limit) return plan;
    }
}

}  // namespace muster
