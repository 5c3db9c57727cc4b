#pragma once

#include "muster/instances/problem.hpp"
#include "muster/lp/mip/mixed_program.hpp"
#include "muster/plan/plan.hpp"

namespace muster::testing {

/// Rules 1 to 9 as a plain MIP: the DPM with a column for every arc and period, no reduction and no valid inequality.
/// It shares no code with the solver's models.
MixedProgram reference_model(const Problem& problem);

/// What a short search of that model finds and proves.
Plan solve_reference(const Problem& problem);

}  // namespace muster::testing
