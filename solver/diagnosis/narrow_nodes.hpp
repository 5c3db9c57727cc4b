#pragma once

#include <string>
#include <vector>

#include "muster/network/transport.hpp"

namespace muster {

/// A warning for each terminal and transfer node whose capacity is above 0, but admits no whole arriving vehicle.
std::vector<std::string> narrow_nodes(const Transport& transport);

}  // namespace muster
