#include "muster/solver/solve.hpp"

#include <fmt/core.h>

#include "muster/engine/debug_solution.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/summary.hpp"
#include "muster/solver/best_so_far.hpp"
#include "muster/solver/diagnosis/conflict.hpp"
#include "muster/solver/diagnosis/debug_plan.hpp"
#include "muster/solver/diagnosis/idle_assets.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "muster/solver/head_start.hpp"
#include "muster/solver/memory.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/what_if/repair.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

std::string listed(const Verdict& verdict) {
    constexpr std::size_t most_shown = 5;
    std::string text;
    for (std::size_t i = 0; i < std::min(most_shown, verdict.violations.size()); ++i) {
        text += "\n  " + describe(verdict.violations[i]);
    }
    return text;
}

void require_passed(const Verdict& verdict) {
    if (!verdict.passed()) throw InternalError("the solver's plan fails the checker:" + listed(verdict));
}

/// The plan that `flag` gives, checked.
Solution given_plan(const std::string& flag, const Plan& plan, const Transport& transport) {
    const Problem& problem = transport.problem;
    if (!plan.solved()) throw InputError(fmt::format("{}: the plan's status is {}", flag, to_string(plan.status)));
    Schedule schedule = plan.schedule;
    if (problem.variant.share_all) drop_convoy_marks(schedule);
    if (!problem.variant.packed_vehicles) schedule.manifests.clear();
    if (problem.variant.packed_vehicles && schedule.manifests.empty() && plan.options.variant.whole_vehicles) {
        Work work;
        const std::string fault = packing::add_manifests(transport, schedule, {}, work);
        if (!fault.empty()) throw InputError(fmt::format("{}: the plan cannot be packed: {}", flag, fault));
    }
    const Verdict verdict = check(problem, schedule);
    if (!verdict.passed())
        throw InputError(flag + ": the plan breaks the rules of this problem:" + listed(verdict) +
                         (flag == "--start" ? "\n--repair mends a plan that no longer fits" : ""));
    return {verdict.cost.total(), "start", std::move(schedule)};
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

/// The plan that `--repair` mends, or whose convoys `--hold` holds. Null if neither is asked for.
const Schedule* earlier_schedule(const SolveOptions& options) {
    if (!options.repair && options.hold.empty()) return nullptr;
    if (options.repair && options.start) throw InputError("give --repair or --start, not both");
    if (!options.repair && !options.start)
        throw InputError("--hold needs the plan to hold to, from --repair or --start");
    if (options.method == "dpm" || options.method == "rel-res" || options.root == "rel" ||
        !options.heuristics.empty()) {
        throw InputError("--repair and --hold do not go with --method dpm or rel-res, --root rel or --heuristics");
    }
    const Plan& plan = options.repair ? *options.repair : *options.start;
    if (plan.schedule.journeys.empty())
        throw InputError(fmt::format("--{}: the plan moves no convoy", options.repair ? "repair" : "start"));
    return &plan.schedule;
}

void search(const Instance& instance, const std::shared_ptr<const Transport>& transport,
            const std::optional<Holds>& holds, const SolveContext& context, BestSoFar& best_so_far) {
    const SolveOptions& options = context.options;
    if (options.start) best_so_far.offer(given_plan("--start", *options.start, *transport));
    best_so_far.raise_bound(0, "trivial");  // No cost is negative.
    if (options.repair && holds) {
        if (repair(options.repair->schedule, *holds, transport, context, best_so_far)) return;
        context.say("No repair was found, so the convoys are planned anew\n\n");
    }
    take_head_start(instance, *transport, context, best_so_far);
    if (best_so_far.infeasible() || context.stop_token.requested()) return;

    run_method(transport, context, best_so_far);
}

}  // namespace

Plan solve(const Instance& instance, const SolveOptions& options) {
    SolveContext context(options);
    require_room_for_tables(instance, context.memory);
    BestSoFar best_so_far(context, instance.name);
    const auto whole = std::make_shared<const Transport>(expand(instance, options.variant));
    const Problem& problem = whole->problem;
    std::optional<Holds> holds;
    if (const Schedule* earlier = earlier_schedule(options)) holds.emplace(*whole, *earlier);
    const auto transport = holds ? holds->holding(holds->named(options.hold)) : whole;
    best_so_far.set_clock(problem.clock);
    best_so_far.expect([&](const Solution& solution, Plan& plan) {
        plan.schedule = std::any_cast<Schedule>(solution.content);
        require_passed(check(problem, plan.schedule));
        if (!keeps_holds(*transport, plan.schedule)) throw InternalError("the solver's plan moves a held convoy");
    });
    require_method_fits(*transport, context);
    introduce(problem, context);
    best_so_far.warn(idle_assets(*whole, context.stop_token));
    if (options.debug_plan) {
        context.debug_plan = given_plan("--debug-plan", *options.debug_plan, *transport);
        check_models_keep(*context.debug_plan, transport, context.stop_token);
    }

    std::vector<Plan::Reason> reasons = plain_causes(*whole, context.stop_token);
    if (reasons.empty()) {
        search(instance, transport, holds, context, best_so_far);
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
        reasons = transport->held.empty() ? explain_conflict(*whole, context) : std::vector{held};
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

}  // namespace muster
