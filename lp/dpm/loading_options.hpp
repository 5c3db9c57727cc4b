#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "muster/lp/dpm/setting.hpp"
#include "muster/lp/legs/loading.hpp"

namespace muster::dpm {

/// For each dimension, a bit for each other dimension that is at least as full under every loading.
using Dominance = std::array<unsigned, dimensions>;

/// One item on one asset.
struct ItemLoad {
    int item = 0;
    int asset_load = 0;
    Usage need{};       ///< Of the item's whole quantity.
    bool only = false;  ///< No other asset of these takes the item.
};

/// The load of one asset.
struct AssetLoad {
    AssetId asset;
    std::vector<int> item_loads{};
    Dominance dominance{};
    std::vector<int> binding{};  ///< The dimensions that no other makes redundant.
    double least = 0;            ///< Vehicles for the items that must ride here,
    double greatest = 0;         ///< and for all that may. Both are rounded up if vehicles are whole.
    bool fixed = true;           ///< Every item that may ride here must, and they take `greatest` vehicles.
};

/// Whole vehicles, weighted by asset, add up to at least `need`.
struct RoundedNeed {
    std::vector<double> weights;
    double need = 0;
};

/// The assets that a convoy can be on in one move or wait, and how its items ride on them (rule 8).
struct LoadingOptions {
    std::vector<AssetLoad> asset_loads;
    std::vector<ItemLoad> item_loads;  ///< In the order of the items.
    std::vector<RoundedNeed> rounded_needs;
    /// A convoy whose vehicles are its own keeps their numbers from stop to stop, so the loads of its first move fit
    /// all the way. Where that makes the model smaller, items are not followed, and each link only has to hold some
    /// loading.
    bool by_counts = false;
    /// By counts, its loading is a mixture of these, unless there are too many. They then take the place of the shares.
    std::vector<legs::Pattern> corners;
    std::vector<legs::VehicleClass> classes;
};

/// Empty if some item rides on none of the assets.
std::optional<LoadingOptions> find_loading_options(const Setting& setting, ComponentId convoy,
                                                   std::span<const AssetId> assets, const StopToken& stop_token);

/// As few dimensions as imply the rest. Of two that are always equally full, one stays.
std::vector<int> undominated(const Dominance& dominance);

}  // namespace muster::dpm
