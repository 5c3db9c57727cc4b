#pragma once

#include <cstdint>

#include "muster/heuristics/annealing/job.hpp"
#include "muster/support/random.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::annealing {

/// A first timetable, in time that is about linear in the convoys. They are taken in order of their deadlines, and each
/// gets the best of a few trips, given those before it. If a fleet runs out, that is tried again with the fleet dearer.
/// With `eager`, every job starts as soon as it can.
///
/// The result may still be late, or short of vehicles or room. It is empty if some convoy found no route.
Sequence construct(const Catalog& catalog, bool eager, Random& random, const StopToken& stop_token,
                   std::int64_t& ticks);

}  // namespace muster::annealing
