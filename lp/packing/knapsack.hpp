#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "muster/network/transport.hpp"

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

}  // namespace muster::packing
