#pragma once

#include <optional>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/support/random.hpp"

namespace muster::testing {

/// A random walk for each convoy, which ends where it likes, and vehicles for them all. It ignores windows, pools and
/// capacities. Empty if the walks get stuck. `patience` is the chance that a convoy waits aboard for one more period.
/// With `waits_must_pay` it is also empty unless convoys that wait together save a vehicle by it.
std::optional<Schedule> random_schedule(const Problem& problem, double patience, bool waits_must_pay, Random& random);

}  // namespace muster::testing
