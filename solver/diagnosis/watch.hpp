#pragma once

#include <functional>

#include "muster/solver/best_so_far.hpp"

namespace muster {

/// Runs a main search of this problem, and ends it as infeasible if, before its first plan, its bound reaches the
/// cost_ceiling() or a component proves to have no plan alone. Otherwise the search is just as it would have been.
void watch_for_no_plan(const Transport& transport, const SolveContext& context, BestSoFar& best_so_far,
                       const std::function<void()>& search);

}  // namespace muster
