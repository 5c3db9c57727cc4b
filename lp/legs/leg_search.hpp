#pragma once

#include <memory>
#include <vector>

#include "muster/lp/legs/leg_models.hpp"

namespace muster::legs {

/// The leg relaxation of all plans within `root`. With `exact` off it gives up where it would need the DPM, which makes
/// it a heuristic: its bounds then prove nothing.
std::shared_ptr<const Relaxation> make_relaxation(std::shared_ptr<const LegModels> models, Domain root, bool exact);

/// The leg relaxation of the whole problem. It builds its models when its root is first bounded.
std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base);

}  // namespace muster::legs
