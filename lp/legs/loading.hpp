#pragma once

#include <map>
#include <mutex>
#include <span>
#include <vector>

#include "muster/lp/legs/tuning.hpp"
#include "muster/lp/packing/loader.hpp"
#include "muster/network/leg_network.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::legs {

/// Assets that take a convoy's items alike, so that a load may be spread over them in any proportion.
struct VehicleClass {
    std::vector<AssetId> assets;
    std::vector<Stowage> items;  ///< The usage is that of the item's whole quantity.
};

/// The part of an item that rides on a class.
struct Share {
    int item = 0, vehicle_class = 0;
    double part = 0;
};

/// One way to load a whole convoy.
struct Pattern {
    std::vector<double> vehicles;  ///< By class.
    std::vector<Share> shares;
};

/// Groups the assets into classes, or with `merge` off gives each its own.
std::vector<VehicleClass> vehicle_classes(const Transport& transport, ComponentId convoy,
                                          std::span<const AssetId> assets, bool merge);

/// The dimensions that can be the largest in some sum of these loads.
std::vector<int> binding_dimensions(std::span<const Usage> loads);

/// The corners of the set of vehicle numbers that can take all the items: every loading needs at least as many
/// vehicles of each class as some mixture of these. Their number hardly grows with the items. Empty if there are too
/// many to list.
std::vector<Pattern> corner_patterns(std::span<const VehicleClass> classes, const StopToken& stop_token);

/// Remembers the loadings that many models of one problem ask for alike. Safe from any thread.
class PatternStore {
public:
    PatternStore(const LegNetwork& network, const LegTuning& tuning);

    packing::Loader loader;
    /// The counts that a frontier of whole vehicles may try. The more legs there are, the fewer.
    const double frontier_points;

    std::vector<Pattern> corners(std::span<const VehicleClass> classes, const StopToken& stop_token);

private:
    std::mutex mutex_;
    std::map<std::vector<double>, std::vector<Pattern>> known_;
};

}  // namespace muster::legs
