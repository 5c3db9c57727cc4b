#pragma once

#include "muster/network/transport.hpp"

namespace muster {

/// If the problem has any plan, it has one that costs clearly less than this. So a bound that reaches it proves that
/// there is none.
double cost_ceiling(const Transport& transport);

/// The problem for a search that asks only whether there is a plan. Its pools without limit are free, so that a bound
/// soon reaches the ceiling. The others keep their costs, which guide the search far better than none.
Problem with_low_ceiling(Problem problem);

}  // namespace muster
