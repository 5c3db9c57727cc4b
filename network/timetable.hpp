#pragma once

#include <optional>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"

namespace muster {

/// One Y that is 1: a convoy starts on the arc in this period, at this pace.
struct Step {
    ArcId arc;
    Period depart = 0, pace = 0;
};

/// All of Y: each convoy's steps in order.
using Timetable = Table<ComponentId, std::vector<Step>>;

/// A convoy that comes back to a transfer node waits there instead, as in the models.
void append_step(const Problem& problem, const Step& step, std::vector<Step>& steps);

/// The schedule must name each of the problem's components, and only its arcs.
Timetable timetable_of(const Problem& problem, const Schedule& schedule);

/// The same arrivals at each convoy's stops, but with no round trip between: the convoy waits at its last stop instead.
/// Empty if there is no round trip.
std::optional<Timetable> without_loops(const Problem& problem, Timetable timetable);

}  // namespace muster
