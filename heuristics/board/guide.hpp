#pragma once

#include <vector>

#include "muster/heuristics/prices/price_grid.hpp"

namespace muster::lns {

/// Prices that stand in for a part of each fleet's costs while the search runs.
///
/// The size of a large fleet is set by many peaks, so no single move lowers it, and its cost shows no way down. A price
/// for a vehicle at each place and period does: a loaded run uses up the price at its start, and gives back that at its
/// end.
struct Guide {
    /// By fleet: the part of the cost of its draws and empty runs that the prices replace.
    std::vector<double> shares;
    Prices prices;
    /// For each period that a vehicle runs loaded, as a part of its fixed cost. It leads to the routes that leave
    /// vehicles free, such as by rail.
    double rent = 0;
};

}  // namespace muster::lns
