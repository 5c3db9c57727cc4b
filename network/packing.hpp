#pragma once

#include <span>
#include <vector>

#include "muster/network/transport.hpp"

namespace muster {

/// Whole units of some items, spread over several sets of vehicles.
struct UnitSplit {
    std::vector<std::vector<double>> units;  ///< By set, then by item.
    std::vector<Usage> loads;                ///< By set.
};

/// Rounds `amounts` (by set, then by item) to whole units with the same totals. Each unit that is left over goes where
/// it overfills `vehicles` least. `stowage` is of one unit, by set and then by item.
UnitSplit round_units(const std::vector<std::vector<Stowage>>& stowage, std::vector<std::vector<double>> amounts,
                      std::span<const double> vehicles);

/// Moves units from the other sets into the room that is left in the `vehicles` of one.
void top_up(const std::vector<std::vector<Stowage>>& stowage, std::size_t set, double vehicles, UnitSplit& split);

/// `count` vehicles that each hold these units, by item.
struct Bin {
    double count = 0;
    std::vector<double> units;
};

/// Packs whole units into single vehicles by first fit decreasing. Equal vehicles are filled in one step, so the time
/// hardly grows with the quantities. Each unit must fit an empty vehicle.
std::vector<Bin> pack(std::span<const Stowage> stowage, std::vector<double> quantities);

}  // namespace muster
