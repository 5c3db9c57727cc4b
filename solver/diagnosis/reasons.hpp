#pragma once

#include <vector>

#include "muster/solver/question.hpp"

namespace muster {

/// The reasons for having no plan that need no search: a past that breaks a rule, or the plain causes of the
/// components that have to move. Each one is a proof.
std::vector<Plan::Reason> plain_reasons(const Question& question, const StopToken& stop_token);

/// Adds to the plain reasons, which may be none, what short searches can tell of a question that has no plan. They
/// keep within the work limit. `given` has the instance's windows.
void add_searched_reasons(const Problem& given, const Question& question, const SolveContext& context,
                          BestSoFar& best_so_far, std::vector<Plan::Reason>& reasons);

}  // namespace muster
