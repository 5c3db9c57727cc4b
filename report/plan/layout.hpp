#pragma once

#include "muster/instances/problem.hpp"
#include "muster/report/html/svg.hpp"

namespace muster::report {

/// Where the nodes go on a map.
struct Layout {
    Table<NodeId, NodeId> place;      ///< The node itself; for a parking lot, the node that it serves.
    Table<NodeId, html::Point> spot;  ///< From (0, 0) at the top left to `size`.
    html::Point size;
    bool automatic = false;  ///< Some nodes had no coordinates.
};

/// Keeps the coordinates that are given, north up, and sets the other nodes so that distances on the map resemble
/// those in the network. The result is at most `frame` in size.
Layout lay_out(const Problem& problem, html::Point frame);

}  // namespace muster::report
