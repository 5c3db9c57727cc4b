#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "muster/plan/checker.hpp"

namespace muster {

/// The first period that does not begin before the text of `--now`, which is a period or a date. It may lie outside
/// the horizon, unless it is a date without a year. Throws InputError.
Period read_now(std::string_view text, const std::optional<Clock>& clock, std::optional<Period> horizon = {});

/// The period from which a plan was made with `--now`, if it was.
std::optional<Period> now_of(const Plan& plan);

/// The draws, runs, moves and manifests that start before `now`. A convoy that has not left by then has no journey.
Schedule past_of(Schedule schedule, Period now);

/// Whether two schedules have the same draws, runs and moves before `now`, however they are ordered or added up.
bool same_past(const Schedule& one, const Schedule& other, Period now);

/// Replays a past_of() against those rules that nothing from `now` on could mend.
Verdict check_past(const Problem& problem, const Schedule& past, Period now);

}  // namespace muster
