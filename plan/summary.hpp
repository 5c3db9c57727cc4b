#pragma once

#include <string>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"

namespace muster {

/// The lines that end a solve: the result and its model, each convoy's route and times, the vehicles drawn and the
/// cost split; or the reasons why there is no plan. Ends with a newline.
std::string summarise(const Problem& problem, const Plan& plan);

/// The same for a plain MIP: status, objective, bound and work done.
std::string summarise(const Plan& plan);

}  // namespace muster
