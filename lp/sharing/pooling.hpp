#pragma once

#include <vector>

#include "muster/lp/legs/loading.hpp"
#include "muster/lp/sharing/measure.hpp"
#include "muster/network/domain.hpp"

namespace muster::legs {

/// A convoy's loads on one class: first the sum of the items that have no other class, then each item that has.
std::vector<Usage> separable_loads(std::span<const VehicleClass> classes, int vehicle_class);

/// Whether one of these loads needs more vehicles in this dimension than its measure.
bool exceeds(std::span<const Usage> loads, int dimension, const Usage& measure);

/// The dimensions in which some sum of these loads needs more vehicles than in all others, and than its measure.
std::vector<int> excess_of(std::span<const Usage> loads, const Usage& measure);

/// What sharing an asset can save, over all the open legs.
struct SharedAsset {
    /// Where convoys share whole legs: the dimensions in which one may lend room. Empty if that never saves a vehicle.
    std::vector<int> lending;
    /// Where they may meet half way: the weights of the dimensions, which add up to 1, by which loads are measured.
    /// Needs then add up, so that sharing saves nothing more, and no need is overstated.
    Usage measure{};
    /// The excess of the loads on legs with few shares. Credits are given in these dimensions.
    std::vector<int> excess;
};

Table<AssetId, SharedAsset> study_sharing(const Domain& root, const LegTuning& tuning);

/// Item rows bound relaxed pooling better than patterns do, and pay where a leg has few shares of items on classes.
bool has_few_shares(const LegNetwork& network, const Leg& leg, const LegTuning& tuning);

Table<EncounterId, char> open_encounters(const Domain& domain);

/// For each leg, whether these encounters let another convoy be on the same vehicles for a part of it.
Table<LegId, char> may_pool(const LegNetwork& network, const Table<EncounterId, char>& open);

}  // namespace muster::legs
