#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "muster/instances/problem.hpp"

namespace muster {

/// A number for people: at most two decimals, or three digits if it is below 1, with thousands set apart by commas.
std::string readable(double value);

/// A bound for people, with as many decimals as it takes to tell it from a cost that it does not meet.
std::string readable_bound(double bound, std::optional<double> cost, std::optional<double> gap);

/// A share as a percentage for people.
std::string percentage(double share);

/// "1 convoy", "2 convoys".
std::string counted(double count, std::string_view noun);

/// A keyword such as `time_limit` as plain words.
std::string spaced(std::string_view keyword);

/// Which model is meant, such as "limited fleet, sharing as in the instance, fractional vehicles".
std::string describe_model(const Variant& variant);

/// A message of the checker or the solver, with the date after each period that it names.
std::string with_dates(std::string_view message, const std::optional<Clock>& clock);

/// The text with its control characters blanked, so that a name cannot break a line or steer a terminal.
std::string printable(std::string_view text);

}  // namespace muster
