#pragma once

#include <string>

#include "muster/plan/plan.hpp"

namespace muster {

/// How two plans differ in cost, fleet, routes and times, for people. They may be for two forms of an instance.
/// If both have a clock, times are compared by it.
std::string compare_plans(const Plan& first, const Plan& second);

}  // namespace muster
