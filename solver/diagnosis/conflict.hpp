#pragma once

#include <vector>

#include "muster/network/transport.hpp"
#include "muster/solver/trials.hpp"

namespace muster {

/// For a problem that is proved infeasible: a minimal set of components that cannot all move, whether lifting the fleet
/// limits or the capacities would help, and the least changes that do. It solves again for about `ticks` in all, and
/// says what that left undecided.
std::vector<Plan::Reason> explain_conflict(const Transport& transport, Trials& trials, std::int64_t ticks);

}  // namespace muster
