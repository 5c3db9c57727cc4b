#pragma once

#include <vector>

#include "muster/instances/problem.hpp"

namespace muster {

/// The problem of these components alone, in this order, with the precedences among them. Every plan of the whole
/// problem leaves one of it.
Problem with_only(Problem problem, const std::vector<ComponentId>& kept);

}  // namespace muster
