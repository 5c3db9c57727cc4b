#pragma once

#include <optional>

#include "muster/lp/packing/cargo.hpp"

namespace muster::packing {

/// Seeks a size for one unit of each item such that no vehicle's contents add up to more than 1, and yet `units` add up
/// to more than `vehicles`. Then `sum of size * units <= vehicles` holds for every packed load, and cuts this one off.
/// The sizes are the prices of Gilmore and Gomory's LP. The cargo has one class, and the most units that there can be.
std::optional<std::vector<double>> violated_sizes(const Cargo& cargo, std::span<const double> units, double vehicles,
                                                  const PackingTuning& tuning, std::int64_t& ticks);

}  // namespace muster::packing
