#pragma once

#include <numeric>
#include <set>

#include "muster/network/transport.hpp"

namespace muster::legs {

inline double measured(const Usage& load, const Usage& weights) {
    return std::inner_product(load.begin(), load.end(), weights.begin(), 0.0);
}

/// For each asset, the weights of the dimensions that understate the loads of its riders least. They add up to 1. Any
/// such weights give a valid bound.
Table<AssetId, Usage> choose_measures(const Transport& transport, const Table<AssetId, std::set<ComponentId>>& riders);

}  // namespace muster::legs
