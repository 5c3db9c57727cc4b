#pragma once

#include <vector>

#include "muster/lp/handovers/vehicle_graph.hpp"
#include "muster/lp/legs/model_rows.hpp"
#include "muster/lp/plans/realization.hpp"

namespace muster::legs {

/// Adds the exits from the stops that have a capacity.
void add_exits(LegModel& model, ModelRows& rows);

/// Where a solution of the model by asset overfills a stop with vehicles that have no more work. By equation (5),
///
///     a convoy's vehicles, twice if they arrive  +  those that came no later and never move again  <=  the capacity.
struct Crowding {
    std::vector<Cut> rows;          ///< Broken, in an order that the domain implies.
    std::vector<Candidate> splits;  ///< Of orders that it leaves open, and in which a row would be broken.
};

/// `timetable` is the order in which the solution would have its events.
Crowding find_crowding(const LegModel& model, const Domain& domain, const Flows& flows, const LegTimetable& timetable);

}  // namespace muster::legs
