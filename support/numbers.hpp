#pragma once

#include <limits>

namespace muster {

/// A limit or a bound that is absent.
inline constexpr double infinity = std::numeric_limits<double>::infinity();

}  // namespace muster
