#pragma once

#include "muster/network/leg_network.hpp"

namespace muster::legs {

/// The legs between the network's stops. Every walk that a convoy can take from a stop to the next is matched by a leg
/// that is no slower, no dearer for any asset, and no narrower.
Table<LegId, Leg> find_legs(const LegNetwork& network, const StopToken& stop_token);

}  // namespace muster::legs
