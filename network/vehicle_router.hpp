#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/transport.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::legs {

struct RouterTuning {
    Tuner tune{};
    int rounds = tune("router.rounds", 6, 1, 1000,
                      "Tries to route all idle vehicles; those that were stuck go first in the next");
    int ways = tune("router.ways", 60, 1, 10'000, "The most ways over which one group of idle vehicles is spread");
    double toll = tune("router.toll", 1e-4, 0, 1000,
                       "What idle vehicles pay to use a capacity, where the dearest run costs 1000");
};

/// Vehicles that run loaded on one arc.
struct LoadedRun {
    AssetId asset;
    ArcId arc;
    Period depart = 0, arrive = 0;
    double count = 0;
    ComponentId convoy{};  ///< None on a shared asset.
    Period wait = 0;       ///< With their load, at the arc's tail before they depart.
};

/// Appends `run` once for each stride of a path that starts in its period `depart`.
void append_runs(std::span<const Stride> strides, LoadedRun run, std::vector<LoadedRun>& runs);

/// Vehicles between two loaded runs, before their first or after their last.
struct IdleSpell {
    AssetId asset;
    double count = 0;
    NodeId from, to;  ///< `to` is none after the last run.
    Period since = 0, until = 0;
    bool drawn = false;          ///< They come from their pool, in any period from `since` on.
    const Path* path = nullptr;  ///< The cheapest that is in time. Null after the last run.
};

/// Finds a way and a place to wait for the vehicles of each spell, within the closures and the capacities that the
/// loaded runs leave, and puts all draws and runs into the schedule. It is greedy, so false proves nothing. Adds its
/// work to `ticks`.
bool route_vehicles(const Transport& transport, std::span<const LoadedRun> runs, std::vector<IdleSpell> spells,
                    Schedule& schedule, std::int64_t& ticks);

}  // namespace muster::legs
