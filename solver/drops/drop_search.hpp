#pragma once

#include "muster/solver/question.hpp"

namespace muster {

/// Answers a question in which some components have a `drop_cost`.
///
/// Most often one search of the DropProblem does. Where its plan breaks a precedence that had to be left out, a small
/// branch-and-bound above the search tries one of the two components carried, and dropped.
void search_with_drops(const Question& question, const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
