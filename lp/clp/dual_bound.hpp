#pragma once

#include <span>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"

namespace muster {

/// A lower bound on a linear program, with the multipliers that prove it.
struct DualBound {
    double value = -infinity;
    std::vector<double> duals, reduced_costs;
};

/// The Lagrangian bound of any multipliers at all: it trusts nothing that the simplex method says about them.
///
/// A reduced cost that points at an absent bound of its column would make that bound minus infinity. The bound that
/// the rows imply then stands in. If they imply none, and the reduced cost is within the simplex method's tolerance
/// of zero (relative to `typical_cost` and to its own terms), it is charged at the column's entry in `values`.
DualBound dual_bound(const LinearProgram& program, std::vector<double> duals, std::span<const double> values,
                     double typical_cost);

/// Whether `ray`, or its negative, combines the rows into one that no point within the column bounds satisfies.
bool proves_infeasible(const LinearProgram& program, std::vector<double> ray);

}  // namespace muster
