#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/temporal_network.hpp"
#include "muster/network/transport.hpp"

namespace muster::legs {

using StopId = Id<struct StopTag>;
using LegId = Id<struct LegTag>;
using MeetingId = Id<struct MeetingTag>;
using EncounterId = Id<struct EncounterTag>;

/// A convoy's origin, its destination, or a transfer node that it may visit.
struct ConvoyStop {
    ComponentId convoy;
    NodeId node;
    Event arrival = no_event, departure = no_event;  ///< The origin has no arrival, the destination no departure.
    std::vector<LegId> in{}, out{};

    /// Either event: both happen or neither does.
    [[nodiscard]] Event event() const { return arrival == no_event ? departure : arrival; }
};

/// A convoy's stops are the ids from its origin to its destination.
struct Convoy {
    StopId origin, destination;
    std::vector<LegId> legs{};
    double size = 0;  ///< What its vehicles cost, roughly, in LP units.

    [[nodiscard]] int stops() const { return destination.index - origin.index + 1; }
    [[nodiscard]] StopId stop(int position) const { return StopId(origin.index + position); }
};

/// Where on a leg another convoy's load can join this one's on shared vehicles.
enum class Pooling {
    none,
    whole_leg,  ///< The leg is one arc, and is a leg of its own for every convoy. Sharing is modelled exactly.
    anywhere,   ///< Convoys may meet half way, on an arc or while they wait. Sharing is relaxed.
};

/// An asset that can carry part of a convoy over a leg.
struct Carrier {
    AssetId asset;
    double cost = 0;  ///< Per vehicle, in LP units.
};

/// An arc, or a node to wait at, where a convoy's load can join another's in the course of a hop.
struct Rendezvous {
    int place = 0;      ///< An arc's index, or the number of arcs plus a node's.
    Period before = 0;  ///< The least time from the departure until the convoy is there,
    Period after = 0;   ///< and from then to the arrival.
};

/// A path in one mode from a stop to the next. It stands for every walk that is no better in time, cost and room.
///
/// With closures, a walk needs a leg that can be started no sooner and then ends no later. So there are also legs that
/// go round a closed arc, or wait aboard for it.
struct Leg {
    StopId from, to;
    Mode mode = Mode::road;
    Timing timing;  ///< From the departure to the arrival.
    std::vector<Stride> strides;
    std::vector<Carrier> carriers;
    Table<GroupId, double> room;  ///< The most vehicles that the capacities on the way let through together.
    Pooling pooling = Pooling::none;
    /// With `anywhere`: those on all the walks of its hop, by place. The hop's other such legs have the same list.
    std::shared_ptr<const std::vector<Rendezvous>> rendezvous{};
    Closures closures{};  ///< The periods in which it cannot be started.
    /// Finding the legs that closures call for was too much work, so this one stands for them at any time.
    bool timeless = false;

    /// The closures that a bound may count on.
    [[nodiscard]] const Closures& binding_closures() const {
        static const Closures none;
        return timeless ? none : closures;
    }
    [[nodiscard]] bool same_hop(const Leg& other) const {
        return from == other.from && to == other.to && mode == other.mode;
    }
    [[nodiscard]] std::vector<AssetId> assets() const {
        std::vector<AssetId> assets(carriers.size());
        std::ranges::transform(carriers, assets.begin(), &Carrier::asset);
        return assets;
    }
};

/// Two convoys' legs on the same arc at the same pace. If they also start together, they can share vehicles.
struct Meeting {
    LegId one, other;
};

/// Two convoys' hops on which they can be at one rendezvous at the same time.
struct Encounter {
    std::array<std::vector<LegId>, 2> legs;  ///< Of each hop, as far as they pool `anywhere`.
    /// What the four events must keep: for each rendezvous, unless another asks no more.
    std::vector<std::array<Timing, 4>> ways;
};

/// The stops and legs of all convoys.
struct LegNetwork {
    /// Incomplete, and not to be used, if a stop was requested or `work` is exhausted.
    LegNetwork(std::shared_ptr<const Transport> source, const StopToken& stop_token,
               std::int64_t most_ticks = PathWork().most_ticks);
    /// Only the legs of `whole` that are kept, in their order, and the stops that they touch; and their meetings.
    LegNetwork(const LegNetwork& whole, const Table<LegId, char>& kept);

    [[nodiscard]] const Problem& problem() const { return transport->problem; }
    [[nodiscard]] int events() const { return static_cast<int>(stop_of.size()); }
    [[nodiscard]] ComponentId convoy_of(const Leg& leg) const { return stops[leg.from].convoy; }

    std::shared_ptr<const Transport> transport;
    Table<ComponentId, Convoy> convoys;
    Table<StopId, ConvoyStop> stops;
    Table<LegId, Leg> legs;
    Table<MeetingId, Meeting> meetings;        ///< They grow with the square of the convoys, so only a part has them.
    Table<EncounterId, Encounter> encounters;  ///< The same.
    std::vector<StopId> stop_of;               ///< By event. None for time zero.
    /// The vehicles that a convoy needs if it puts all that it can on one asset.
    Table<ComponentId, Table<AssetId, double>> greatest_need;
    PathWork work;  ///< Of finding the legs.
};

/// The timings that make a meeting's two legs start together and end together.
inline std::array<Timing, 4> starting_together(const LegNetwork& network, MeetingId meeting) {
    const Timing& one = network.legs[network.meetings[meeting].one].timing;
    const Timing& other = network.legs[network.meetings[meeting].other].timing;
    return {{{one.first, other.first, 0},
             {other.first, one.first, 0},
             {one.then, other.then, 0},
             {other.then, one.then, 0}}};
}

}  // namespace muster::legs
