#pragma once

#include <memory>
#include <string>
#include <vector>

#include "muster/cli/options.hpp"
#include "muster/engine/search.hpp"
#include "muster/lp/transport.hpp"

namespace muster {

struct MethodEntry {
    std::string name, help;
};

/// Every method under its name on the command line, the default first.
std::vector<MethodEntry> methods();

}  // namespace muster
