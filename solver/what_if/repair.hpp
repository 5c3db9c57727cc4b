#pragma once

#include <vector>

#include "muster/solver/best_so_far.hpp"
#include "muster/solver/what_if/holds.hpp"

namespace muster {

/// Looks for a plan that keeps the routes and times of as many components as it can, and always of those in `held`.
/// If it finds one, it concludes the solve with that and a quick bound. It returns false if every other
/// component has to be planned anew, which is for the main search.
bool repair(const Plan& earlier, const Holds& holds, const std::vector<ComponentId>& held, const SolveContext& context,
            BestSoFar& best_so_far);

}  // namespace muster
