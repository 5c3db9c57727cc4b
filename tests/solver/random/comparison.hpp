#pragma once

#include <filesystem>
#include <string>

#include "random_runs.hpp"
#include "solver/known_cases.hpp"

namespace muster::testing {

/// Whether one result's bound, times `factor`, rules out the other's plan.
inline bool contradicts(const Plan& bounding, const Plan& found, double factor = 1) {
    constexpr double rounding = 1e-6;
    if (!found.objective) return false;
    return bounding.status == Plan::Status::infeasible ||
           factor * bounding.bound.value_or(0) > *found.objective * (1 + rounding) + rounding;
}

inline std::string outcome(const Plan& plan) {
    return std::string(to_string(plan.status)) + " " + std::to_string(plan.objective.value_or(infinity)) + ", bound " +
           std::to_string(plan.bound.value_or(infinity));
}

/// Fails the test, and keeps the instance for a closer look.
inline void report_fault(const Instance& instance, const SolveOptions& options, const std::string& fault) {
    const std::string kept = std::filesystem::temp_directory_path() / ("muster-" + instance.name);
    write_instance(kept + ".json", instance);
    if (options.debug_plan) write_plan(kept + ".plan.json", *options.debug_plan);
    FAIL_CHECK(fault, "\n  muster solve ", kept, ".json --method ", options.method, " --relaxation ",
               options.relaxation, describe(options.variant),
               (options.debug_plan ? " --debug-plan " + kept + ".plan.json" : std::string()));
}

/// A result of `unknown` where the solver throws, which fails the test.
inline Plan solve_or_report(const Instance& instance, const SolveOptions& options) {
    try {
        return solve(instance, options);
    } catch (const std::exception& error) {
        report_fault(instance, options, error.what());
        return {};
    }
}

/// Whether it has so many units that an LP alone, as in the reference or the debug checks, would overlook one.
inline bool has_specks(const Instance& instance) {
    return std::ranges::any_of(instance.components, [](const ComponentRecord& component) {
        return std::ranges::any_of(component.items, [](const ItemRecord& item) { return item.quantity > 1e4; });
    });
}

/// The options of a short solve.
inline SolveOptions briefly(Variant variant, const std::string& method = "search") {
    SolveOptions options = on_one_thread(variant);
    options.method = method;
    options.node_limit = method == "search" ? 2000 : 300;
    return options;
}

/// Those of each method, and of the default method on each relaxation.
inline std::vector<SolveOptions> every_way(Variant variant) {
    std::vector<SolveOptions> ways;
    for (const MethodEntry& method : methods()) {
        if (!variant.packed_vehicles || method.name == "search" || method.name == "heuristic")
            ways.push_back(briefly(variant, method.name));
    }
    ways.front().relaxation = "tours";
    ways.emplace_back(briefly(variant)).relaxation = "handovers";
    return ways;
}

}  // namespace muster::testing
