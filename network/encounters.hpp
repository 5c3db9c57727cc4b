#pragma once

#include <functional>
#include <vector>

#include "muster/network/leg_network.hpp"
#include "muster/network/restriction.hpp"

namespace muster::legs {

/// The rendezvous on all the walks of a convoy from one stop to the next in one mode. `is_place` says where another
/// convoy's load can be at all.
std::vector<Rendezvous> rendezvous_of(const Transport& transport, ComponentId convoy, const Hop& hop,
                                      const std::function<bool(int place)>& is_place);

Table<EncounterId, Encounter> find_encounters(const LegNetwork& network);

}  // namespace muster::legs
