#pragma once

#include <vector>

#include "muster/plan/check/replay.hpp"
#include "muster/plan/check/traffic.hpp"

namespace muster::replay {

/// Rules 1 to 4: pools, running times, conservation and capacities.
void check_vehicles(const Replay& replay, const std::vector<Presence>& presences, Violations& violations);

/// Rules 5 to 7: each convoy's unity, route, window and handling.
void check_convoys(const Replay& replay, Violations& violations);

/// Rules 8 and 9, and the part of rule 7 that keeps vehicles with a waiting convoy.
void check_loads(const Replay& replay, const std::vector<Presence>& presences, Violations& violations);

/// Rule 10: each unit is in one vehicle that it fits, and stays there from stop to stop.
void check_manifests(const Replay& replay, const std::vector<Presence>& presences, Violations& violations);

/// Whether a loaded run of the asset may take from `depart` to `arrive` on the arc (rule 2).
bool keeps_pace(const Problem& problem, const Arc& arc, AssetId asset, Period depart, Period arrive);

}  // namespace muster::replay
