#pragma once

#include "muster/network/leg_network.hpp"

namespace muster::legs {

struct PathTuning {
    Tuner tune{};
    int timed_ticks = tune("paths.timed-ticks", 3'000'000, 0, 2'000'000'000,
                           "Until the search for legs has had so much work, it finds those that closures call for");
};

/// The legs between the network's stops. Every walk that a convoy can take from a stop to the next is matched by a leg
/// that is no slower, no dearer for any asset, and no narrower, and that closures let run within the walk's times.
Table<LegId, Leg> find_legs(const LegNetwork& network, PathWork& work, const StopToken& stop_token);

}  // namespace muster::legs
