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

/// One convoy's way through a rendezvous.
struct Passing {
    Event departure, arrival;
    NodeId from, to;  ///< The ends of the arc, or twice the node.
    /// The least times up to it, through it, and from there on. It is the hop's first arc if `before` is 0, and its
    /// last if `after` is.
    Period before, time, after;
};

/// For each rendezvous of an encounter: the passing of this one of its legs, and the other convoy's.
std::vector<std::pair<Passing, Passing>> passings(const LegNetwork& network, EncounterId encounter, LegId leg);

/// What the events must keep for both convoys to be there at one time.
std::vector<Timing> timings_to_meet(const Passing& one, const Passing& other);

}  // namespace muster::legs
