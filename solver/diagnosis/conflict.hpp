#pragma once

#include <vector>

#include "muster/solver/context.hpp"

namespace muster {

/// For a problem that is proved infeasible: a minimal set of components that cannot all move, and whether lifting the
/// fleet limits or the capacities would help. It solves again under bounded work, and says what that left undecided.
std::vector<Plan::Reason> explain_conflict(const Problem& problem, const SolveContext& context);

}  // namespace muster
