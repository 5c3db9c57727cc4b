#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "muster/network/transport.hpp"
#include "muster/support/random.hpp"

namespace muster::packing {

struct BestBin {
    std::vector<double> units;
    double value = 0;
    double bound = 0;  ///< No vehicle holds more value.
    std::int64_t ticks = 0;
};

/// The most valuable contents of one vehicle, by branch-and-bound. Past `patience` tree nodes it settles for ever less
/// than the best, and the bound says how much less.
BestBin best_bin(std::span<const Stowage> stowage, std::span<const double> values, std::span<const double> quantities,
                 int patience);

/// Many valuable contents at once, with no bounds. Each starts with a unit of another item and is filled greedily, from
/// each of `seconds` next items. Of those with an item in common, only the best is kept. Adds its work to `ticks`.
std::vector<BestBin> greedy_bins(std::span<const Stowage> stowage, std::span<const double> values,
                                 std::span<const double> quantities, std::size_t seconds, Random& random,
                                 std::int64_t& ticks);

}  // namespace muster::packing
