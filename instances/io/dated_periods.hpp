#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/fields.hpp"

namespace muster::io {

/// A length of time in seconds, from `48:00`, `90 min`, `0 h` or `2 days 06:00:00`.
std::optional<std::int64_t> parse_elapsed(std::string_view text);

/// The periods in a length of time, which must be whole and may be negative. Throws InputError with the cause alone.
Period periods_in(const std::optional<Clock>& clock, const std::string& text);

/// The period that a date, a time of day or a time since the start (`30 h`) stands for: the first that begins no
/// sooner, or for `Dated::latest` the last that begins no later. A date alone means all of that day. Throws InputError
/// with the cause alone.
Period period_at(const std::optional<Clock>& clock, Period horizon, const std::string& text, Dated dated,
                 DayOrder order = DayOrder::unknown);

/// `2026-03-02 18:00`, `2026-03-02` or `18:00`.
std::string plain_text(const Moment& moment);

/// Why a date such as `3/4/2026` cannot be read without knowing the order. Empty for any other text.
std::string ambiguity_of(std::string_view text);

}  // namespace muster::io
