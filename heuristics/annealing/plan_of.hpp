#pragma once

#include <optional>
#include <string>

#include "muster/engine/relaxation.hpp"
#include "muster/heuristics/annealing/job.hpp"

namespace muster::annealing {

/// The plan that runs these jobs at their starts, with the cheapest flow of vehicles, if it passes the checker.
std::optional<Solution> plan_of(const Catalog& catalog, const Sequence& jobs, const std::string& source, Work& work);

}  // namespace muster::annealing
