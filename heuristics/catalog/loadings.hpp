#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "muster/lp/legs/leg_models.hpp"

namespace muster::lns {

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

    /// Of a fleet among `fleets`, or one past the last.
    [[nodiscard]] std::size_t position(int fleet) const { return std::ranges::find(fleets, fleet) - fleets.begin(); }
};

/// How a convoy is loaded on a leg: one loading of its set or, with parts of vehicles, a mixture of two.
struct Mix {
    std::uint8_t one = 0, other = 0;
    double part = 0;  ///< Of the other.

    [[nodiscard]] double vehicles(const LoadingSet& set, std::size_t k) const {
        return mixed(set.loadings[one].vehicles[k], set.loadings[other].vehicles[k]);
    }
    [[nodiscard]] Usage load(const LoadingSet& set, std::size_t k) const {
        Usage sum = set.loadings[one].loads[k];
        for (int d = 0; d < dimensions; ++d) sum[d] = mixed(sum[d], set.loadings[other].loads[k][d]);
        return sum;
    }
    [[nodiscard]] std::vector<double> units(const LoadingSet& set, std::size_t k) const {
        std::vector<double> sum = set.loadings[one].units[k];
        for (std::size_t item = 0; item < sum.size(); ++item)
            sum[item] = mixed(sum[item], set.loadings[other].units[k][item]);
        return sum;
    }
    [[nodiscard]] double mixed(double first, double second) const { return first + part * (second - first); }
};

/// `leaders` are those of `fleets`.
LoadingSet find_loadings(const legs::LegBase& base, ComponentId convoy, std::vector<int> fleets,
                         std::span<const AssetId> leaders, const StopToken& stop_token);

}  // namespace muster::lns
