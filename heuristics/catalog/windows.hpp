#pragma once

#include "muster/heuristics/catalog/catalog.hpp"

namespace muster::lns {

/// Sets the earliest and latest start of each leg, from the convoys' windows, the precedences and the pools.
void set_windows(Catalog& catalog);

}  // namespace muster::lns
