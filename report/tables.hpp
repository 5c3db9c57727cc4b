#pragma once

#include <filesystem>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/report/sheet.hpp"

namespace muster {

/// A plan as tables. The costs in `movements` and `sourcing` add up to the plan's.
struct PlanTables {
    Sheet movements;  ///< One row for each run of vehicles, by departure.
    Sheet loads;      ///< One row for each item on each asset in each move.
    Sheet sourcing;   ///< One row for each draw from a pool.
    Sheet rosters;    ///< Each vehicle's day. No rows unless vehicles are whole or packed.
    Sheet manifests;  ///< What is in each vehicle. No rows unless they are packed.
};

/// Entries with names that the problem does not know are left out.
PlanTables tabulate(const Problem& problem, const Schedule& schedule);

/// Writes a CSV file for each table that applies, making the folder if need be, and returns their names. Throws
/// OutputError.
std::vector<std::string> write_tables(const std::filesystem::path& folder, const PlanTables& tables);

}  // namespace muster
