#include "muster/solver/what_if/given_plans.hpp"

#include <fmt/format.h>

#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/retiming.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/head_start.hpp"
#include "muster/support/error.hpp"

namespace muster {

SolveOptions with_model_of_repair(SolveOptions options) {
    if (!options.repair) return options;
    const Variant& old = options.repair->options.variant;
    Variant& variant = options.variant;
    if (!options.chosen_model.contains("fleet")) variant.unlimited_fleet |= old.unlimited_fleet;
    if (!options.chosen_model.contains("sharing")) variant.share_all |= old.share_all;
    if (!options.chosen_model.contains("vehicles") && !variant.whole_vehicles && !variant.packed_vehicles) {
        variant.whole_vehicles = old.whole_vehicles;
        variant.packed_vehicles = old.packed_vehicles;
    }
    return options;
}

const Plan* earlier_plan(const SolveOptions& options) {
    const bool from_now = !options.now.empty();
    if (from_now && !options.repair) throw InputError("--now needs the plan whose past stays, from --repair");
    if (!options.repair && options.hold.empty()) return nullptr;
    if (options.repair && options.start && !from_now) throw InputError("give --repair or --start, not both");
    if (!options.repair && !options.start)
        throw InputError("--hold needs the plan to hold to, from --repair or --start");
    const bool holds = !from_now || !options.hold.empty();
    if (holds && (options.method == "dpm" || options.method == "rel-res" || options.root == "rel" ||
                  !options.heuristics.empty())) {
        throw InputError(
            "--hold, and --repair without --now, do not go with --method dpm or rel-res, --root rel or --heuristics");
    }
    const Plan& plan = options.repair ? *options.repair : *options.start;
    if (plan.schedule.journeys.empty() && plan.schedule.dropped.empty())
        throw InputError(fmt::format("--{}: the plan moves no convoy", options.repair ? "repair" : "start"));
    return &plan;
}

Schedule in_model_of(const Variant& variant, Schedule schedule) {
    if (variant.share_all) drop_convoy_marks(schedule);
    if (!variant.packed_vehicles) schedule.manifests.clear();
    return schedule;
}

Solution given_plan(const std::string& flag, const Plan& plan, const Transport& transport) {
    const Problem& problem = transport.problem;
    const std::string advice = flag == "--start" ? "\n--repair mends a plan that no longer fits" : "";
    if (!plan.solved()) throw InputError(fmt::format("{}: the plan's status is {}", flag, to_string(plan.status)));
    const Retiming retiming(plan.clock, problem.clock);
    if (const std::string fault = retiming.fault(plan.schedule); !fault.empty())
        throw InputError(fmt::format("{}: {}{}", flag, printable(fault), advice));
    Schedule schedule = in_model_of(problem.variant, retiming.retimed(plan.schedule));
    if (problem.variant.packed_vehicles && schedule.manifests.empty() && plan.options.variant.whole_vehicles) {
        Problem summed = problem;
        summed.variant.packed_vehicles = false;
        Work work;
        // Packing takes the names and the loads on trust, so a plan that breaks other rules is left to the check below.
        const std::string fault =
            check(summed, schedule).passed() ? packing::add_manifests(transport, schedule, {}, work) : "";
        if (!fault.empty()) throw InputError(fmt::format("{}: the plan cannot be packed: {}", flag, fault));
    }
    const Verdict verdict = check(problem, schedule);
    if (!verdict.passed())
        throw InputError(flag + ": the plan breaks the rules of this problem:" + first_violations(verdict) + advice);
    return {verdict.cost.total(), "start", std::move(schedule)};
}

std::string first_violations(const Verdict& verdict) {
    constexpr std::size_t most_shown = 5;
    std::string text;
    for (std::size_t i = 0; i < std::min(most_shown, verdict.violations.size()); ++i)
        text += "\n  " + describe(verdict.violations[i]);
    return text;
}

}  // namespace muster
