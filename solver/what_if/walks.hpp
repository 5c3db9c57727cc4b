#pragma once

#include <span>
#include <string>
#include <vector>

#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// A convoy's arcs and times in an earlier plan, detours included, in the periods of today's problem.
struct Walk {
    /// Empty if it cannot be made, even alone. Where only the new periods stand in the way, it is the nearest that can.
    std::vector<Step> steps;
    std::string misfit;  ///< Why it cannot be made as it was. Empty if nothing plain stands against that.
};

/// Each component's walk. If its vehicles have become faster, it reaches each stop as before, and leaves later.
Table<ComponentId, Walk> walks_of(const Transport& transport, const Plan& earlier);

/// Whether each of a convoy's items has an asset that runs the arc in this time or less.
bool can_keep(const Transport& transport, ComponentId id, ArcId arc, Period pace);

/// A convoy's steps, cut at each of its stops.
std::vector<std::span<const Step>> split_at_stops(const Transport& transport, ComponentId id,
                                                  std::span<const Step> steps);

}  // namespace muster
