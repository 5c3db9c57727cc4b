#pragma once

#include <span>
#include <vector>

#include "muster/network/transport.hpp"

namespace muster {

/// What these units take, by item, if one unit of each takes `stowage`.
Usage load_of(std::span<const Stowage> stowage, std::span<const double> units);

/// How many more units fit into one vehicle beside `load`.
double units_that_fit(const Usage& unit, const Usage& load);

inline void add_units(Usage& load, const Usage& unit, double units) {
    for (int d = 0; d < dimensions; ++d) load[d] += units * unit[d];
}

/// The items, by falling size.
std::vector<std::size_t> largest_first(std::span<const Stowage> stowage);

/// Whole units of some items, spread over several sets of vehicles.
struct UnitSplit {
    std::vector<std::vector<double>> units;  ///< By set, then by item.
    std::vector<Usage> loads;                ///< By set.
};

/// Rounds `amounts` (by set, then by item) to whole units with the same totals. Each unit that is left over goes where
/// it overfills `vehicles` least. `stowage` is of one unit, by set and then by item.
UnitSplit round_units(const std::vector<std::vector<Stowage>>& stowage, std::vector<std::vector<double>> amounts,
                      std::span<const double> vehicles);

/// `count` vehicles that each hold these units, by item.
struct Bin {
    double count = 0;
    std::vector<double> units;
};

double vehicles_of(std::span<const Bin> bins);
std::vector<double> units_in(std::span<const Bin> bins, std::size_t items);

/// Takes up to `count` vehicles off the back of `bins`.
std::vector<Bin> take_bins(std::vector<Bin>& bins, double count);

/// Packs whole units into single vehicles by first fit decreasing. Equal vehicles are filled in one step, so the time
/// hardly grows with the quantities. Each unit must fit an empty vehicle.
std::vector<Bin> pack(std::span<const Stowage> stowage, std::vector<double> quantities);

}  // namespace muster
