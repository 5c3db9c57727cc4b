#pragma once

#include <string_view>

#include "muster/engine/relaxation.hpp"

namespace muster {

/// Whether a bound is above a solution's cost by more than the checker's tolerance explains.
bool cuts_off(double bound, const Solution& solution);

/// Throws the InternalError which says that this step has cut off the debug solution.
[[noreturn]] void report_cut_off(const Solution& solution, std::string_view step);

/// Reports a tree node whose bound or implied decisions cut the solution off, if the part of it that is pinned to the
/// solution, solved from nothing, does not. That part has neither the cuts nor the fixings of the tree node.
void check_node_keeps(const Solution& solution, const Relaxation& relaxation, const NodeRequest& request,
                      const NodeResult& found);

}  // namespace muster
