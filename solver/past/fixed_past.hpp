#pragma once

#include "muster/solver/past/situation.hpp"

namespace muster {

/// Searches the DPM as it is defined, with every column that starts before `now` fixed at its value in the past.
/// That is exact but for packing, and slow. It does nothing if the model is large.
void search_with_fixed_past(const Situation& situation, const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
