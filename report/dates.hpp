#pragma once

#include <optional>
#include <string>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/report/html/chart.hpp"

/// Time as a page shows it: in dates if the instance has a clock, and otherwise in periods.
namespace muster::report {

/// `2 Mar 18:00`, or `period 12`.
std::string moment_words(const std::optional<Clock>& clock, Period period);
/// `2 Mar 18:00 to 3 Mar 06:00`, or `periods 12 to 18`.
std::string span_words(const std::optional<Clock>& clock, Period from, Period to);
/// `12 h`, or `6 periods`.
std::string length_words(const std::optional<Clock>& clock, Period periods);

/// At most about `count` ticks for the periods from 0 to `end`. With a clock they fall on midnights, or on round hours
/// if there are only a few days.
std::vector<html::Tick> time_ticks(const std::optional<Clock>& clock, double end, double count);

}  // namespace muster::report
