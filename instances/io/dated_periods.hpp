#pragma once

#include <optional>
#include <string>

#include "muster/instances/io/fields.hpp"

namespace muster::io {

/// The period that a date or a time of day stands for: the first that begins no sooner, or for `Dated::latest` the last
/// that begins no later. A date alone means all of that day. Throws InputError with the cause alone.
Period period_at(const std::optional<Clock>& clock, Period horizon, const std::string& text, Dated dated);

}  // namespace muster::io
