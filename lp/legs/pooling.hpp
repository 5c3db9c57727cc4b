#pragma once

#include <vector>

#include "muster/lp/legs/loading.hpp"
#include "muster/network/domain.hpp"

namespace muster::legs {

/// A convoy's loads on one class: first the sum of the items that have no other class, then each item that has.
std::vector<Usage> separable_loads(std::span<const VehicleClass> classes, int vehicle_class);

/// What sharing an asset can save, over all the open legs.
struct SharedAsset {
    /// Where convoys share whole legs: the dimensions in which one may lend room. Empty if that never saves a vehicle.
    std::vector<int> lending;
    /// Where they may meet half way: the one dimension in which loads are measured. Needs then add up, so that sharing
    /// saves nothing more, and no need is overstated.
    int measure = 0;
};

Table<AssetId, SharedAsset> study_sharing(const Domain& root);

/// For each leg, whether another convoy may be on the same vehicles for a part of it.
Table<LegId, char> may_pool(const Domain& domain);

}  // namespace muster::legs
