#pragma once

#include "muster/instances/generator.hpp"
#include "muster/support/random.hpp"

namespace muster::generator {

inline constexpr int origin_count = 4;

// The ids of the generated nodes, by their position from 0 among their kind.
std::string origin_id(int position);
std::string destination_id(int position);
std::string transfer_id(int position);

/// The directed rail and sea arcs of a network.
int line_haul_arcs(int transfer_points);

/// An instance with only nodes and arcs, on a map 1000 wide: origins in the west, destinations in the east, roads
/// that join all nodes, and a railway and a sea lane from the first transfer point.
Instance draw_map(const Recipe& recipe, Random random);

/// The same map with its coordinates and lengths multiplied by `scale` and rounded.
Instance scaled(Instance map, double scale);

}  // namespace muster::generator
