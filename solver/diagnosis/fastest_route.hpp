#pragma once

#include "muster/network/travel_times.hpp"

namespace muster {

/// The first period in which a vehicle of each asset can be at each node.
using Availability = Table<AssetId, Table<NodeId, Period>>;

/// Each asset from its `ready` on, running empty from its location. One whose count is 0 is never there.
Availability first_vehicles(const Transport& transport);

/// Every asset everywhere from period 0.
Availability vehicles_everywhere(const Transport& transport);

/// No plan brings the component to its destination before this period. Capacities and fleet sizes are ignored.
Period fastest_arrival(const Transport& transport, ComponentId component, const Availability& vehicles);

}  // namespace muster
