#pragma once

#include <cstdint>

#include "muster/instances/instance.hpp"

namespace muster {

enum class RandomSize {
    tiny,    ///< 3-5 nodes, 6-10 periods, 2 components: every timetable can be enumerated.
    small,   ///< 4-7 nodes, 12-16 periods, 2 or 3 components.
    medium,  ///< 5-9 nodes, 18-26 periods, 2 or 3 components of up to 3 items.
};

/// A valid instance for property tests. Between them the seeds use every field of the format, and most have a plan.
/// Quantities are whole, so every Variant applies.
Instance random_instance(std::uint64_t seed, RandomSize size);

}  // namespace muster
