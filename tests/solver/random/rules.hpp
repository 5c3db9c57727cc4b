#pragma once

// Rules 2 and 8 once more, so that the random tests share no mistake with the solver.

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/support/random.hpp"

namespace muster::testing {

/// Shares of one vehicle, by weight, volume, lane length and seats.
using Shares = std::array<double, 4>;

inline bool handles(const Problem& problem, NodeId node) {
    return problem.nodes[node].kind == NodeKind::terminal || problem.nodes[node].kind == NodeKind::transfer;
}

inline Period empty_periods(const Problem& problem, const Arc& arc, AssetId asset) {
    return arc.access[asset].time.value_or(static_cast<Period>(std::ceil(arc.length / problem.assets[asset].speed)));
}

inline Period loaded_periods(const Problem& problem, const Arc& arc, AssetId id) {
    const Asset& asset = problem.assets[id];
    return std::max(1, empty_periods(problem, arc, id) + (handles(problem, arc.from) ? asset.load_time : 0) +
                           (handles(problem, arc.to) ? asset.unload_time : 0));
}

inline std::vector<Period> paces_of(const Problem& problem, const Arc& arc) {
    std::set<Period> paces;
    for (const AssetId asset : problem.assets.ids()) {
        if (arc.access[asset].open) paces.insert(loaded_periods(problem, arc, asset));
    }
    return {paces.begin(), paces.end()};
}

inline bool keeps_up(const Problem& problem, const Arc& arc, AssetId asset, Period pace) {
    return arc.access[asset].open && loaded_periods(problem, arc, asset) <= pace;
}

/// Of one unit. Empty if it may not ride the asset.
inline std::optional<Shares> shares_of(const Problem& problem, const Item& item, AssetId id) {
    const Asset& asset = problem.assets[id];
    if (!item.carried_by[id] || asset.carries == (item.pax ? Carries::cargo : Carries::pax)) return std::nullopt;
    Shares shares{item.weight, item.volume, item.length, item.pax ? 1.0 : 0.0};
    if (item.pax && asset.carries == Carries::mix) shares = {problem.pax_weight, asset.pax_volume, 0, 1};
    const Shares room{asset.weight_cap, asset.volume_cap, asset.lane_cap, asset.seats};
    for (std::size_t d = 0; d < shares.size(); ++d) {
        if (shares[d] > room[d]) return std::nullopt;
        if (shares[d] > 0) shares[d] /= room[d];
    }
    return shares;
}

template <class Value>
Value one_of(Random& random, const std::vector<Value>& values) {
    return values[random.next() % values.size()];
}

template <class Value>
void shuffle(std::vector<Value>& values, Random& random) {
    for (int last = static_cast<int>(values.size()) - 1; last > 0; --last)
        std::swap(values[last], values[random.between(0, last)]);
}

}  // namespace muster::testing
