#pragma once

#include <filesystem>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/report/sheet.hpp"

namespace muster {

/// A plan as three tables. The costs in `movements` and `sourcing` add up to the plan's.
struct PlanTables {
    Sheet movements;  ///< One row for each run of vehicles, by departure.
    Sheet loads;      ///< One row for each item on each asset in each move.
    Sheet sourcing;   ///< One row for each draw from a pool.
};

/// Entries with names that the problem does not know are left out.
PlanTables tabulate(const Problem& problem, const Schedule& schedule);

/// Writes movements.csv, loads.csv and sourcing.csv, making the folder if need be. Throws OutputError.
void write_tables(const std::filesystem::path& folder, const PlanTables& tables);

}  // namespace muster
