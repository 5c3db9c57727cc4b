#pragma once

#include <span>
#include <string>

#include "muster/plan/roster.hpp"
#include "muster/report/sheet.hpp"

namespace muster::report {

/// "truck 3" or "truck 3-7".
std::string name_of(const Problem& problem, const replay::Roster& roster);

/// One row for each draw and each duty of the vehicles that have the same day.
Sheet list_rosters(const Problem& problem, std::span<const replay::Roster> rosters);

/// One row for each item in each vehicle on each leg, by convoy. No rows unless the plan is packed.
Sheet list_manifests(const Problem& problem, std::span<const replay::Roster> rosters);

/// The vehicles' days as SVG, with each run in the colour of the convoy aboard.
std::string draw_rosters(const Problem& problem, std::span<const replay::Roster> rosters);

}  // namespace muster::report
