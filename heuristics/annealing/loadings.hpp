#pragma once

#include <span>
#include <vector>

#include "muster/lp/legs/leg_models.hpp"

namespace muster::annealing {

/// One way to load a whole convoy on some fleets.
struct Loading {
    std::vector<double> vehicles;            ///< By fleet of the set.
    std::vector<Usage> loads;                ///< The same.
    std::vector<std::vector<double>> units;  ///< The same, then by item.
    std::vector<std::vector<Bin>> bins{};    ///< By fleet of the set, if vehicles are packed.
};

/// The efficient ways to load one convoy on the fleets that can run some of its legs.
struct LoadingSet {
    std::vector<int> fleets;
    std::vector<std::vector<Stowage>> stowage;  ///< Of one unit, by fleet of the set and then by item.
    /// Never empty, and in lexicographic order of their vehicles. Unless vehicles are whole, any two can be mixed.
    std::vector<Loading> loadings;
    std::int64_t ticks = 0;  ///< Spent on finding them.
};

/// `leaders` are those of `fleets`.
LoadingSet find_loadings(const legs::LegBase& base, ComponentId convoy, std::vector<int> fleets,
                         std::span<const AssetId> leaders, const StopToken& stop_token);

}  // namespace muster::annealing
