#pragma once

#include "muster/lp/legs/domain.hpp"
#include "muster/lp/restriction.hpp"

namespace muster::legs {

/// All that the domain allows, for the DPM. A leg stands for many walks, so convoys get every walk of its hop back.
Restriction restriction_of(const Domain& domain);

}  // namespace muster::legs
