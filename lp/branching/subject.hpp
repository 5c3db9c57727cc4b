#pragma once

#include <vector>

#include "muster/engine/features.hpp"
#include "muster/lp/legs/flows.hpp"

namespace muster::legs {

/// The parts of the network that a decision is about. A count of vehicles in one column has none.
struct Subject {
    std::vector<LegId> legs;    ///< Those that it names, or that begin or end at its stop or its events.
    std::vector<Event> events;  ///< Those whose times it restricts.
};

Subject subject_of(const LegNetwork& network, const Decision& decision);

/// Fills in how much of the solution hangs on a decision: the members of `meaning` from `from_origin` on.
void add_stakes(const LegModel& model, const Domain& domain, const Flows& flows, const Decision& decision,
                Meaning& meaning);

}  // namespace muster::legs
