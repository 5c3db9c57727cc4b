#pragma once

#include <memory>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/legs/leg_models.hpp"

namespace muster::legs {

/// The leg relaxation of the whole problem. Its one tree node builds the models, tries tours and handovers as far as
/// the techniques allow, and hands the search on to the better.
std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base);

}  // namespace muster::legs
