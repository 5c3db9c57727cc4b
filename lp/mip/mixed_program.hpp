#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/clp/linear_program.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {

/// Beyond this, the simplex method has no correct digit left.
inline constexpr double largest_mps_number = 1e15;

/// A plain MIP, as a minimisation of cost * x + constant.
struct MixedProgram {
    std::string name;
    /// Whether its file maximises. The costs and the constant are then negated, and so are a search's values.
    bool maximise = false;
    LinearProgram linear;
    double constant = 0;
    std::vector<bool> integer;  ///< For each column.
    std::vector<std::string> column_names, row_names;
    std::vector<std::string> warnings{};  ///< What the reader left out, or took on trust.
    bool dropped_huge_bounds = false;     ///< Bounds beyond `largest_mps_number`, which solutions must not come near.
};

/// How far a solution may be from a whole number, a bound or a row. It is absolute.
inline constexpr double mip_tolerance = tolerance::feasibility;

/// What is wrong with a value for each column, in words. Nothing if they are a solution once the integer columns
/// are rounded.
std::optional<std::string> find_fault(const MixedProgram& program, const std::vector<double>& values);

double objective_of(const MixedProgram& program, const std::vector<double>& values);

}  // namespace muster
