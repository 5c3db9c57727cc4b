#pragma once

#include <span>
#include <string>
#include <vector>

#include "muster/plan/check/replay.hpp"

namespace muster::replay {

/// A convoy's moves from one of its stops to the next. It keeps its loads throughout.
struct Leg {
    NodeId from, to;
    Period depart = 0, arrive = 0;
    Mode mode = Mode::road;
    std::span<const Move> moves;  ///< Part of the Replay; never empty.
};

std::vector<Leg> legs_of(const Replay& replay, ComponentId component);

/// The nodes that a leg passes, such as "J, K", without its ends and their parking lots.
std::string describe_way(const Problem& problem, const Leg& leg);

/// The vehicles that carry a move, such as "2 truck, 0.4 train (shared)". Where convoys share, the count is that of all
/// the loaded vehicles on the trip.
std::string describe_vehicles(const Replay& replay, ComponentId component, const Move& move);

inline double weight_of(const Problem& problem, const Component& component, const Load& load) {
    const Item& item = component.items[load.item];
    return load.quantity * (item.pax ? problem.pax_weight : item.weight);
}

}  // namespace muster::replay
