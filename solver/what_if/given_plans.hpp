#pragma once

#include <string>

#include "muster/engine/relaxation.hpp"
#include "muster/network/transport.hpp"
#include "muster/plan/checker.hpp"
#include "muster/solver/options.hpp"

namespace muster {

/// The options with the model of the plan that they repair, wherever they choose none themselves.
SolveOptions with_model_of_repair(SolveOptions options);

/// The plan that `--repair` mends, or whose convoys `--hold` holds. Null if neither is asked for. Throws InputError.
const Plan* earlier_plan(const SolveOptions& options);

/// Without the marks and the manifests that this model has no use for.
Schedule in_model_of(const Variant& variant, Schedule schedule);

/// A plan as a checked solution of this problem, in its periods and its model. Throws an InputError that begins with
/// `flag` if it is none.
Solution given_plan(const std::string& flag, const Plan& plan, const Transport& transport);

/// A few of them, each on a new line, for an error message.
std::string first_violations(const Verdict& verdict);

}  // namespace muster
