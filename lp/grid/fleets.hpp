#pragma once

#include "muster/lp/grid/model.hpp"

namespace muster::grid {

/// Sorts the assets into the model's kinds and fleets. Returns each asset's kind.
Table<AssetId, int> add_kinds(Model& model, const legs::LegNetwork& network);

/// The index of a node among a kind's places, to which it is added if need be.
int place_of(Kind& kind, NodeId node);

/// Once all places are known: the fleets' empty runs, and how soon each kind can be at each place.
void add_empty_runs(Model& model, const Transport& transport, const StopToken& stop_token);

}  // namespace muster::grid
