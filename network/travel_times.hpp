#pragma once

#include <functional>
#include <limits>

#include "muster/network/transport.hpp"

namespace muster {

/// The time of what cannot happen: later than any horizon, and safe to add up a few times.
inline constexpr Period never = std::numeric_limits<Period>::max() / 4;

/// Dijkstra's algorithm, along the arcs or against them. `duration` gives `never` for an arc that is closed.
Table<NodeId, Period> shortest_times(const Transport& transport, NodeId source, Period start, bool forward,
                                     const std::function<Period(ArcId)>& duration);

/// The first period in which a vehicle of the asset can be at each node, running empty from its pool.
Table<NodeId, Period> earliest_vehicle(const Transport& transport, AssetId asset);

/// The fewest periods that a convoy needs to each node from its origin, or from each node to its destination.
Table<NodeId, Period> travel_times(const Transport& transport, ComponentId convoy, bool from_origin);

}  // namespace muster
