#pragma once

#include <string>
#include <vector>

#include "muster/network/transport.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

/// A warning for each mode and asset that no convoy can use however much time it has, with the likely cause.
std::vector<std::string> idle_assets(const Transport& transport, const StopToken& stop_token);

}  // namespace muster
