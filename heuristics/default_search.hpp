#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "muster/engine/companion.hpp"
#include "muster/lp/legs/leg_relaxation.hpp"

namespace muster {

/// A relaxation, and the heuristics to run beside its tree.
struct SearchParts {
    std::shared_ptr<const Relaxation> relaxation;
    std::vector<std::pair<std::shared_ptr<Companion>, CompanionBudget>> companions;
};

/// The leg relaxation with its heuristics. The relaxation is null if a stop was requested while it was being built.
SearchParts make_default_search(const std::shared_ptr<const Transport>& transport, const Techniques& techniques,
                                const StopToken& stop_token);

}  // namespace muster
