#pragma once

#include <vector>

#include "muster/plan/check/replay.hpp"

namespace muster::replay {

/// A vehicle's run from one place to another with the same load, or with none.
struct Duty {
    NodeId from, to;
    Period depart = 0, arrive = 0;
    std::vector<ComponentId> convoys;  ///< Those aboard; in a plan that is not packed, aboard any vehicle of the run.
    std::vector<Parcel> contents;      ///< Of each vehicle. Only in a packed plan.
};

/// The vehicles of an asset that have the same day. They are numbered from `first`, which starts at 1 for each asset.
struct Roster {
    AssetId asset;
    double first = 1, count = 0;
    Period drawn = 0;
    std::vector<Duty> duties{};
};

/// Follows the single vehicles of a whole or packed plan, by asset and then by their first run. Where the plan leaves a
/// choice, the vehicle that came last leaves first. Runs for which no vehicle is there are left out.
std::vector<Roster> rosters_of(const Replay& replay);

}  // namespace muster::replay
