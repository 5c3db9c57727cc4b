#pragma once

#include <optional>
#include <vector>

#include "muster/plan/check/replay.hpp"

namespace muster::replay {

/// The vehicles of one asset at one node, in a period in which some come or go.
struct Presence {
    AssetId asset;
    NodeId node;
    Period time = 0;
    double arrivals = 0;  ///< Draws included.
    double departures = 0;
    double staying = 0;  ///< Into the next period, and on until the next Presence. Never negative.
    double missing = 0;  ///< Vehicles that depart without being there. 0 where that is within the tolerance.
    double slack = 0;    ///< The tolerance on `staying`.
};

/// Sorted by asset, node and time. Periods in which nothing changes have no entry.
std::vector<Presence> presences(const Replay& replay);

/// How much of one finite capacity is taken in one period (rule 4).
struct CapacityUse {
    std::optional<NodeId> node;  ///< Absent for the capacity of `arc`.
    ArcId arc;
    GroupId group;
    Period time = 0;
    double used = 0, limit = 0;
};

/// One entry for each period in which vehicles come or go; in the quiet periods between, no more is taken.
/// Nodes come before arcs, each sorted by place, group and time.
std::vector<CapacityUse> capacity_uses(const Replay& replay, const std::vector<Presence>& presences);

}  // namespace muster::replay
