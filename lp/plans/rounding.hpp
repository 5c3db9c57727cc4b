#pragma once

#include <optional>

#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/plans/realization.hpp"

namespace muster::legs {

/// Routes and times within the domain that keep as much as they can of a fractional or untimely solution.
std::optional<LegTimetable> round_flows(const LegModel& model, Domain domain, const Flows& flows, Work& work);

struct FixedTimetableResult {
    std::optional<Solution> solution;
    bool capacity_violated = false;  ///< A plan below the cutoff broke a capacity. The full DPM-RES may mend it.
};

/// DPM-RES on the legs: the best loads and handovers for fixed routes and times, as an LP of a few dozen rows.
/// The cutoff is in money.
FixedTimetableResult solve_fixed_timetable(const LegModels& models, const LegTimetable& timetable, const char* source,
                                           double cutoff, const StopToken& stop_token, Work& work);

}  // namespace muster::legs
