#pragma once

#include <memory>

#include "muster/engine/companion.hpp"
#include "muster/lp/legs/leg_models.hpp"

namespace muster {

/// Builds a first plan from direct routes. Then it frees a few convoys of the best plan at a time, holds the others to
/// their routes and near their times, and searches what is left for a few nodes.
std::shared_ptr<Companion> make_local_search(std::shared_ptr<const legs::LegModels> models);

}  // namespace muster
