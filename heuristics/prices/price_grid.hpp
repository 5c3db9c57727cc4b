#pragma once

#include <span>
#include <vector>

#include "muster/heuristics/prices/fleet_flow.hpp"

namespace muster::lns {

/// Prices by fleet, then by place and period.
using Prices = std::vector<std::vector<double>>;

/// What one of a fleet's vehicles is worth at each place in each period: a solution of the dual of its flow problem.
/// A job uses up the price at its start, and gives back the price at its end.
class PriceGrid {
public:
    /// The least prices that are at least those given, and that no wait and no empty run can beat.
    PriceGrid(const Catalog& catalog, const Fleet& fleet, std::span<const Demand> departures);

    [[nodiscard]] double at(int place, Period time) const { return prices_[place * horizon_ + time]; }
    /// By place, then by period.
    [[nodiscard]] const std::vector<double>& all() const { return prices_; }

    /// The work of making one.
    static std::int64_t ticks(const Catalog& catalog);
    /// Whether the problem has few enough places and periods for grids to pay.
    static bool suits(const Catalog& catalog);

private:
    std::size_t horizon_;
    std::vector<double> prices_;
};

}  // namespace muster::lns
