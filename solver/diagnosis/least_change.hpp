#pragma once

#include <vector>

#include "muster/solver/trials.hpp"

namespace muster {

/// For a problem with no plan, the changes of one kind that give it one: more room, more vehicles, later windows, arcs
/// made two-way, or closures lifted. Where all trials are decided, no part of a change can be spared, and none be a
/// whole unit smaller. `conflict` has some of its components, and no plan either. Where the trials' work does not
/// reach for the whole, a reason says what that part needs.
std::vector<Plan::Reason> least_changes(const Problem& problem, const Problem& conflict, Trials& trials);

}  // namespace muster
