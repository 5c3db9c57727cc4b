#pragma once

#include <array>
#include <vector>

#include "muster/instances/problem.hpp"

namespace muster::generator {

// The witness is the plan that shows a generated instance to be feasible: each component goes by the fastest road on
// hired vehicles of its own, which then park at the nearest transfer point. Windows, fleets and capacities are made
// to fit it. It is a dear plan, and the solver never sees it.

/// The hired carriers and the hired trucks, which have the same location, times and speed.
inline constexpr std::array<AssetId, 2> hired_assets = {AssetId(2), AssetId(3)};

struct Step {
    ArcId arc;
    Period depart = 0, arrive = 0;
    bool loaded = false;
};

/// The periods that an asset takes on an arc that has a length, and no times of its own (rule 2).
Period run_time(const Problem& problem, const Asset& asset, const Arc& arc, bool loaded);

/// The periods of a component's fastest loaded trip by road.
Period trip_time(const Problem& problem, const Component& component);

/// The first period in which hired vehicles can bring a component to its destination, whatever its window.
Period soonest_arrival(const Problem& problem, const Component& component);

/// The hired asset that the witness puts an item on: a truck if the item fits in one.
AssetId hired_asset_for(const Problem& problem, const Item& item);

/// The whole vehicles that a component needs of a road asset: for the items that the witness puts on such a vehicle,
/// or with `all_that_fit`, for every item that could ride on it.
double vehicles_for(const Problem& problem, const Component& component, AssetId asset, bool all_that_fit = false);

/// Each component's vehicles' way from their pool to where they stay, with no wait. They are drawn as they leave.
Table<ComponentId, std::vector<Step>> witness(const Problem& problem);

/// What the witness needs of each node's capacity for the group of a hired asset.
Table<NodeId, double> witness_peaks(const Problem& problem, AssetId hired);

}  // namespace muster::generator
