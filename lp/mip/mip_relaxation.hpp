#pragma once

#include <memory>
#include <string_view>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/mip/mixed_program.hpp"
#include "muster/support/tuner.hpp"

namespace muster {

/// The `bound_source` of a search whose LP was unbounded. Such a MIP is unbounded if it has any solution, so the search
/// looks for one and then ends: `feasible` with no bound, or `infeasible`.
inline constexpr std::string_view unbounded_lp = "unbounded LP";

/// The LP relaxation of a plain MIP. Each solution has passed find_fault(), and holds a value for each column.
std::shared_ptr<const Relaxation> make_mip(std::shared_ptr<const MixedProgram> program, Tuner tuner = {});

}  // namespace muster
