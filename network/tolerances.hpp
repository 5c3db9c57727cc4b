#pragma once

#include "muster/support/tolerances.hpp"

namespace muster::legs {

inline constexpr double zero_tolerance = tolerance::zero;
inline constexpr double integer_tolerance = tolerance::integer;
inline constexpr double cost_tolerance = tolerance::cost;

}  // namespace muster::legs
