#pragma once

#include "muster/lp/clp/simplex.hpp"

namespace muster {

/// Whether there is a direction, checked against the rows, that lowers the cost and that no bound ever stops. The
/// program is then unbounded if it has any solution.
bool has_improving_ray(const LinearProgram& program, const StopToken& stop_token, Work& work);

}  // namespace muster
