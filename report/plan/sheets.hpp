#pragma once

#include "muster/plan/check/replay.hpp"
#include "muster/plan/delay.hpp"
#include "muster/plan/plan.hpp"
#include "muster/report/sheet.hpp"

/// The tables of the plan report. They go by legs and assets, where those of tables.hpp go arc by arc.
namespace muster::report {

/// Each convoy's ends and times; with its delay if the objective counts one, and its drop cost if any is left behind.
Sheet list_convoys(const replay::Replay& replay, Objective objective);
/// The runs on which convoys share vehicles.
Sheet list_shared_trips(const replay::Replay& replay);
Sheet list_legs(const replay::Replay& replay);
Sheet list_loads(const replay::Replay& replay);
Sheet list_costs(const replay::Replay& replay);
Sheet list_incumbents(const Plan& plan);

struct Limits {
    Sheet sheet;  ///< The pools and capacities that the plan fills, then the few that it comes nearest to filling.
    int binding = 0;
};
Limits list_limits(const replay::Replay& replay);

}  // namespace muster::report
