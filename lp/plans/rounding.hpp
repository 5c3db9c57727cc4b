#pragma once

#include <optional>

#include "muster/lp/plans/realization.hpp"

namespace muster::legs {

/// Routes and times within the domain that keep as much as they can of a fractional or untimely solution.
std::optional<LegTimetable> round_flows(const LegModel& model, Domain domain, const Flows& flows, Work& work);

}  // namespace muster::legs
