#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {

struct PlanTuning {
    Tuner tune{};
    int buffer =
        tune("plans.buffer", 4, 0, 1024, "The most periods that vehicles get to spare, where a capacity is in the way");
    int lps_per_leg =
        tune("plans.lps-per-leg", 30, 1, 10'000, "LPs for each leg of a fixed timetable, to find whole vehicles");
    int improving_lps_per_leg =
        tune("plans.improving-lps-per-leg", 6, 0, 10'000, "LPs for each leg, to improve on the first whole vehicles");
    int res_dive_ticks = tune("plans.res-dive-ticks", 200'000, 0, 2'000'000'000,
                              "The most ticks of DPM-RES for a fixed timetable with whole vehicles");
    // The work of building them grows with the cube of the legs.
    int most_legs = tune("plans.most-legs", 200, 0, 1'000'000, "A timetable of more legs gets no models of its own");
};

/// The routes, with each arrival as early as `times` and the closures allow. A convoy that has time to spare spends it
/// before the leg, since it cannot wait at a junction.
LegTimetable earliest_timetable(const LegNetwork& network, const Routes& routes, const TemporalNetwork& times);

/// The domain's earliest times at which the routes can run with all the handovers and meetings of `flows`, if there are
/// any. Each handover gets up to `buffer` periods to spare, as far as the windows allow. Those in `on_paths` get the
/// time that closures cost them.
std::optional<LegTimetable> schedule_flows(const Domain& domain, const Routes& routes, const Flows& flows,
                                           Period buffer = 0, std::span<const Handover> on_paths = {});

/// The plan that runs `flows` at the timetable's times, if it passes the checker. It fails to where the flows count on
/// pooling that does not happen. Where a capacity or a closure is in the way, later times with spare periods are tried
/// too.
std::optional<Solution> realize(const LegModel& model, const LegTimetable& timetable, const Flows& flows,
                                const std::string& source, Work& work);

}  // namespace muster::legs
