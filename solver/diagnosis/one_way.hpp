#pragma once

#include <string>
#include <vector>

#include "muster/network/transport.hpp"

namespace muster {

/// The arcs with no arc of their mode in the other direction.
std::vector<ArcId> one_way_arcs(const Problem& problem);

/// Adds what `two_way` would.
void add_reverse(Problem& problem, ArcId id);

/// Words for an asset that cannot reach a node, or only after `time`, but would if some arcs were two-way. Else empty.
std::string stranded(const Transport& transport, AssetId asset, NodeId node, Period time);

}  // namespace muster
