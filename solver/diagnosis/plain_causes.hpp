#pragma once

#include <vector>

#include "muster/network/transport.hpp"
#include "muster/plan/plan.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

/// The reasons for having no plan that need no search. Each one is a proof; finding none proves nothing.
/// Without `explained`, a route's fault is not looked into.
std::vector<Plan::Reason> plain_causes(const Transport& transport, const StopToken& stop_token, bool explained = true);

/// About what it takes to set up a problem and to look for these.
inline std::int64_t plain_cause_ticks(const Problem& problem) {
    return 200 + (problem.components.count() + problem.assets.count()) * std::ssize(problem.arcs) / 10;
}

}  // namespace muster
