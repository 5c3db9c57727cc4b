#pragma once

#include <memory>

#include "muster/lp/tree_node/subtree.hpp"

namespace muster::legs {

/// The leg relaxation in which vehicles go from leg to leg by handovers.
std::shared_ptr<const Relaxation> make_handover_relaxation(Subtree subtree);

/// That relaxation of all plans within the models' root. With `exact` off it gives up where it would need the DPM,
/// so that its bound is what the legs alone can prove.
std::shared_ptr<const Relaxation> make_handover_relaxation(const std::shared_ptr<const LegModels>& models, bool exact);

}  // namespace muster::legs
