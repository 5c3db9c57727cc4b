#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {

/// The routes, with each arrival as early as `times` allows. A convoy that has time to spare spends it before the leg,
/// since it cannot wait at a junction.
LegTimetable earliest_timetable(const LegNetwork& network, const Routes& routes, const TemporalNetwork& times);

/// The domain's earliest times at which the routes can run with all the handovers and meetings of `flows`, if there are
/// any. Each handover gets up to `buffer` periods to spare, as far as the windows allow.
std::optional<LegTimetable> schedule_flows(const Domain& domain, const Routes& routes, const Flows& flows,
                                           Period buffer = 0);

/// The plan that runs `flows` at the timetable's times, if it passes the checker. It fails to where the flows count on
/// pooling that does not happen. Where a capacity is in the way, later times with spare periods are tried too.
std::optional<Solution> realize(const LegModel& model, const LegTimetable& timetable, const Flows& flows,
                                const std::string& source, Work& work);

}  // namespace muster::legs
