#pragma once

#include <optional>

#include "muster/solver/question.hpp"

namespace muster {

/// For a question with no plan: how late the best plan would be, if need be in a longer horizon, and how to ask for it.
/// Nothing if no delay helps. `given` has the instance's windows. It spends about `ticks`, and counts them.
std::optional<Plan::Reason> how_late(const Problem& given, const Question& question, std::int64_t ticks,
                                     const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
