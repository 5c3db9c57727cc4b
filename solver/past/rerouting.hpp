#pragma once

#include "muster/solver/past/situation.hpp"

namespace muster {

/// Keeps the past and all loaded runs of a whole schedule, and finds its draws and empty runs from `now` on anew,
/// within the capacities. It is greedy, and leaves the schedule as it is if it fails.
void reroute_idle_vehicles(const Situation& situation, Schedule& schedule, Work& work);

}  // namespace muster
