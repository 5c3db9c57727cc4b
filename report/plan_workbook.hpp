#pragma once

#include <string>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// The bytes of an .xlsx workbook about a plan: a summary, and a sheet for each table that has rows. `problem` must be
/// the variant in the plan's options.
std::string plan_workbook(const Problem& problem, const Plan& plan);

}  // namespace muster
