#pragma once

namespace muster::legs {

/// LP values below this are noise. It is far below the checker's tolerance, so that dropping them breaks no rule.
inline constexpr double zero_tolerance = 1e-9;
/// An LP value this near to a whole number is whole: ten times CLP's feasibility tolerance.
inline constexpr double integer_tolerance = 1e-6;
/// A plan that costs this much more than a bound, relatively, meets it: the rounding error of an LP.
inline constexpr double cost_tolerance = 1e-9;

}  // namespace muster::legs
