#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/network/timetable.hpp"

namespace muster::legs {

/// Routes with a period for each of their events. It fixes all of Y.
struct Itinerary {
    Routes routes;
    std::vector<Period> times;  ///< By event.
};

/// The domain's earliest times at which the routes can run with all the handovers and meetings of `flows`, if there are
/// any. Each handover gets up to `buffer` periods to spare, as far as the windows allow.
std::optional<Itinerary> schedule_flows(const Domain& domain, Routes routes, const Flows& flows, Period buffer = 0);

Timetable timetable_of(const LegNetwork& network, const Itinerary& itinerary);

/// The plan that runs `flows` at the itinerary's times, if it passes the checker. It fails to where the flows count on
/// pooling that does not happen. Where a capacity is in the way, later times with spare periods are tried too.
std::optional<Solution> realize(const LegModel& model, const Itinerary& itinerary, const Flows& flows,
                                const std::string& source, Work& work);

}  // namespace muster::legs
