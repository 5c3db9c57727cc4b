#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

#include "muster/instances/instance_file.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/solver/solve.hpp"

namespace muster::testing {

inline const std::filesystem::path shipped_cases = "tests/data/small";

/// The rows of a CSV file without quotes, less its header.
inline std::vector<std::vector<std::string>> read_rows(const std::filesystem::path& path) {
    std::ifstream file(path);
    REQUIRE_MESSAGE(file.good(), path.string());
    std::vector<std::vector<std::string>> rows;
    std::string line;
    std::getline(file, line);
    while (std::getline(file, line)) {
        std::erase(line, '\r');
        std::istringstream cells(line + ",");
        auto& row = rows.emplace_back();
        for (std::string cell; std::getline(cells, cell, ',');) row.push_back(cell);
    }
    REQUIRE_MESSAGE(!rows.empty(), path.string());
    return rows;
}

/// An instance with its proved optimum under one variant. The optimum of an infeasible one is infinity.
struct KnownCase {
    std::filesystem::path file;
    Variant variant;
    double optimum = 0;
};

/// Every value in a folder's optima.csv.
inline std::vector<KnownCase> known_cases(const std::filesystem::path& folder) {
    const std::vector<Variant> columns{{}, {.unlimited_fleet = true}, {.share_all = true}, {.whole_vehicles = true}};
    std::vector<KnownCase> cases;
    for (const auto& row : read_rows(folder / "optima.csv")) {
        for (std::size_t i = 0; i < columns.size(); ++i) {
            const std::string& cell = row.at(i + 1);
            if (cell.empty()) continue;
            cases.push_back(
                {folder / (row[0] + ".json"), columns[i], cell == "infeasible" ? infinity : std::stod(cell)});
        }
    }
    return cases;
}

/// For the tests that are quick enough to take three times as many.
inline std::vector<KnownCase> all_small_cases() {
    std::vector<KnownCase> cases = known_cases(shipped_cases);
    for (const KnownCase& known : known_cases(shipped_cases / "more")) cases.push_back(known);
    return cases;
}

inline Instance small_case(const std::string& name) { return read_instance(shipped_cases / (name + ".json")); }

inline SolveOptions on_one_thread(Variant variant = {}) {
    SolveOptions options;
    options.variant = variant;
    options.threads = 1;
    return options;
}

/// The methods that, given time, end in a proof.
inline std::vector<MethodEntry> exact_methods() {
    std::vector<MethodEntry> exact = methods();
    std::erase_if(exact, [](const MethodEntry& method) { return method.name == "heuristic"; });
    return exact;
}

inline std::string describe(Variant variant) {
    return std::string(variant.unlimited_fleet ? " --fleet unlimited" : "") +
           (variant.share_all ? " --sharing all" : "") + " --vehicles " + vehicles_keyword(variant);
}

/// Checks a plan, as its file holds it, against an optimum between `lower` and `upper`, whether it is finished or not.
inline void check_consistent(const Instance& instance, const Plan& solved, double lower, double upper) {
    constexpr double rounding = 1e-6;
    const Plan plan = parse_plan(format_plan(solved), "plan");
    CHECK(check(expand(instance, plan.options.variant), plan).passed());
    CHECK(plan.objective.value_or(infinity) >= lower * (1 - rounding) - rounding);
    CHECK(plan.bound.value_or(0) <= upper * (1 + rounding) + rounding);
    if (plan.status == Plan::Status::infeasible) CHECK(upper == infinity);
    if (plan.status == Plan::Status::optimal) CHECK(plan.gap.value() <= 1e-4 * (1 + rounding));
}

inline bool proved(const Plan& plan) {
    return plan.status == Plan::Status::optimal || plan.status == Plan::Status::infeasible;
}

inline void check_proves(const Instance& instance, const Plan& plan, double optimum) {
    CHECK(proved(plan));
    CHECK(plan.stop == Plan::StopReason::finished);
    check_consistent(instance, plan, optimum, optimum);
}

}  // namespace muster::testing
