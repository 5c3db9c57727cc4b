#pragma once

#include "muster/network/domain.hpp"
#include "muster/network/restriction.hpp"

namespace muster::legs {

/// All that the domain allows, for the DPM. A leg stands for many walks, so convoys get every walk of its hop back.
Restriction restriction_of(const Domain& domain);

}  // namespace muster::legs
