#pragma once

#include <vector>

#include "muster/solver/context.hpp"

namespace muster {

/// For a problem with no plan, the changes of one kind that give it one: more room, more vehicles, later windows, or
/// arcs made two-way. Where all trials are decided, no part of a change can be spared, and none be a whole unit
/// smaller.
std::vector<Plan::Reason> least_changes(const Problem& problem, const SolveContext& context);

}  // namespace muster
