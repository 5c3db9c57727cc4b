#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "muster/lp/dpm/setting.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::dpm {

/// A node in one period.
struct Moment {
    NodeId node;
    Period time = 0;
    auto operator<=>(const Moment&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// Where an asset's vehicles may join a convoy, and where they may part from one.
struct Jobs {
    std::vector<Moment> starts, ends;
};

struct FreeRun {
    ArcId arc;
    Period depart = 0, duration = 0;
    bool loaded = false;
    auto operator<=>(const FreeRun&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm
};

/// What an asset's vehicles may do outside convoys, besides waiting.
struct FreeRuns {
    std::vector<Period> draws;
    std::vector<FreeRun> runs;
    std::int64_t ticks = 0;
};

/// For the model as defined, all that a vehicle can reach. Otherwise only what some optimal plan needs for these
/// jobs. Fewer jobs never give more runs, so a tree node keeps that plan if its parent did. Throws Interrupted.
FreeRuns find_free_runs(const Setting& setting, AssetId asset, Jobs jobs, const StopToken& stop_token);

}  // namespace muster::dpm
