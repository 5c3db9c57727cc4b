#pragma once

#include "muster/lp/grid/bound.hpp"
#include "muster/lp/tree_node/root_relaxation.hpp"

namespace muster::grid {

/// What the grid's region leaves of the legs and their times. Its limits on vehicles are lost.
legs::LegSubset open_legs(const GridBound& grid);

}  // namespace muster::grid
