#pragma once

#include "muster/solver/question.hpp"

namespace muster {

/// Answers a question that has a past, by the FutureProblem. Where that loses plans, its loose form gives the bound,
/// and the two take turns. A gap that both leave goes to the DPM with a fixed past.
void search_from_now(const Question& question, const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
