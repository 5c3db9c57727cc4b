#pragma once

#include <cmath>
#include <string>

#include "muster/instances/instance.hpp"

namespace muster::testing {

/// A row of pairs of arcs, each with a toll for one asset or for the other, so that all 2^pairs paths are
/// Pareto-optimal.
inline Instance two_tolls(int pairs) {
    Instance instance{.horizon = 100};
    for (int node = 0; node <= pairs; ++node)
        instance.nodes.push_back({std::to_string(node), node % pairs == 0 ? NodeKind::terminal : NodeKind::junction});
    for (const std::string asset : {"one", "other"}) {
        instance.assets.push_back({.id = asset, .location = "0", .weight_cap = 1});
        for (int node = 0; node < pairs; ++node) {
            ArcRecord arc{asset + std::to_string(node), std::to_string(node), std::to_string(node + 1), Mode::road, 1};
            arc.per_asset.entries[asset].loaded_cost = std::ldexp(1.0, node);
            instance.arcs.push_back(arc);
        }
    }
    instance.components = {{.id = "c",
                            .origin = "0",
                            .destination = std::to_string(pairs),
                            .latest_arrival = 99,
                            .items = {{"sand", 1, false, 1}}}};
    return instance;
}

}  // namespace muster::testing
