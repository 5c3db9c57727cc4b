#pragma once

#include <span>
#include <vector>

#include "muster/lp/clp/simplex.hpp"

namespace muster {

/// Each value moved to the nearest point within its column's bounds.
std::vector<double> within_bounds(const LinearProgram& program, std::span<const double> values);

struct Refinement : LpResult {
    std::vector<double> values;  ///< Within their bounds.
};

/// Iterative refinement: solves for the correction to `values`, with the residuals magnified, so that CLP's tolerances
/// come to about 1e-12 however large the terms are. Fixed columns drop out, and their entries with them.
///
/// `infeasible` holds even if each row is moved by `data_error` times its terms.
Refinement refine(const LinearProgram& program, std::span<const double> values, const Basis& basis, double data_error,
                  const StopToken& stop_token);

}  // namespace muster
