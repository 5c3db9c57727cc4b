#pragma once

#include <string>
#include <string_view>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

enum class PaperModel { dpm, rel };

/// Throws InputError if vehicles are packed, which no exported model can state.
void require_summed_loads(const Problem& problem);

/// The text of a free-format MPS file, with costs in money. `problem` has its variant applied. Throws InputError if
/// memory cannot hold the model. Empty if a stop was requested first.
std::string export_mps(const Problem& problem, PaperModel model, const StopToken& stop_token = {});

/// Another solver's solution of the exported DPM as a plan: the text of a solution file of Cbc or HiGHS, or lines of
/// `name value`. The plan is not checked. Its status is `feasible` and its objective the cost of the values, or its
/// status is `unknown` where the file says that it holds no solution. Throws InputError, which names `source`.
Plan import_solution(const Problem& problem, std::string_view text, const std::string& source);

}  // namespace muster
