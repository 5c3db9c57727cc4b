#pragma once

#include "muster/instances/problem.hpp"
#include "muster/lp/mip/mixed_program.hpp"

namespace muster::testing {

/// Rules 1 to 9 as a plain MIP: the DPM with a column for every arc and period, no reduction and no valid inequality.
/// It shares no code with the solver's models.
MixedProgram reference_model(const Problem& problem);

}  // namespace muster::testing
