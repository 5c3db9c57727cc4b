#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/lp/mip/mixed_program.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// A plan's value for each column of a plain MIP. Throws InputError, which starts with `source`, for an unknown column.
std::vector<double> values_in(const Plan& plan, const MixedProgram& program, const std::string& source);

/// What is wrong with a solved plan's values, or with its objective or bound. Nothing if it passes.
std::optional<std::string> find_fault(const MixedProgram& program, const Plan& plan, const std::string& source);

}  // namespace muster
