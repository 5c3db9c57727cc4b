#pragma once

#include <memory>

#include "muster/engine/search.hpp"
#include "muster/network/transport.hpp"
#include "muster/solver/options.hpp"

namespace muster {

/// Adds the heuristics that the options name to a search.
void add_chosen_heuristics(const std::shared_ptr<const Transport>& transport, const SolveOptions& options,
                           Search& search);

}  // namespace muster
