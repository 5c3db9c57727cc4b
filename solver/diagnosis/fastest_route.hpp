#pragma once

#include "muster/network/timetable.hpp"
#include "muster/network/travel_times.hpp"

namespace muster {

/// The first period in which a vehicle of each asset can be at each node.
using Availability = Table<AssetId, Table<NodeId, Period>>;

/// Each asset from its `ready` on, running empty from its location. One whose count is 0 is never there.
Availability first_vehicles(const Transport& transport);

/// Every asset everywhere from period 0.
Availability vehicles_everywhere(const Transport& transport);

struct FastestRoute {
    Period arrival = never;
    std::vector<Step> steps{};  ///< Each starts when the convoy is at its tail, and includes the wait for vehicles.
};

/// No plan brings the component to its destination sooner. Capacities and fleet sizes are ignored.
FastestRoute fastest_route(const Transport& transport, ComponentId component, const Availability& vehicles);

}  // namespace muster
