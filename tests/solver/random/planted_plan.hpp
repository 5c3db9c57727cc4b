#pragma once

#include <cstdint>

#include "muster/instances/instance.hpp"
#include "muster/plan/plan.hpp"

namespace muster::testing {

/// An instance, and a plan of it that has passed the checker.
struct Planted {
    Instance instance;
    Plan plan;  ///< With its cost and its variant.
};

/// Draws a random plan, with merges, waits aboard, loops and empty loaded runs, and then fits an instance tightly
/// around it. It uses the checker, and no code of the solver.
Planted planted_plan(std::uint64_t seed);

/// A planted instance with a few limits moved by one, so that it may have another optimum, or no plan.
Planted corner_case(std::uint64_t seed);

}  // namespace muster::testing
