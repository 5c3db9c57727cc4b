#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "muster/instances/problem.hpp"

namespace muster {

inline constexpr std::int64_t seconds_per_day = 86'400;

/// A date, a time of day, or both.
struct Moment {
    std::optional<std::int64_t> day;     ///< Since 1970.
    std::optional<std::int64_t> second;  ///< Since midnight.

    [[nodiscard]] std::int64_t seconds() const { return day.value_or(0) * seconds_per_day + second.value_or(0); }
};

/// Whether `3/4/2026` is in April or in March.
enum class DayOrder { unknown, day_first, month_first };

/// Takes `2026-03-02 18:00`, `2.3.2026`, `2 Mar 2026`, `6:00 PM` and the like, and `3/20/2026` where day and month
/// cannot be confused. Where they can, it needs their order. A fraction of a second is rounded.
std::optional<Moment> parse_moment(std::string_view text, DayOrder order = DayOrder::unknown);

/// The text with a year after each date that is written as short_moment_text() does: `2 Mar 18:00`. It is the first
/// such day from the start on. Throws InputError unless it comes exactly once in the horizon, if that is given.
std::string with_years(std::string_view text, const Clock& clock, std::optional<Period> horizon);

/// The order that a date such as `20/3/2026` shows its writer to use.
DayOrder day_order_of(std::string_view text);

/// Whole seconds, from `2 h`, `30 min`, `day`, `1:30` and the like. Nothing beyond a year.
std::optional<std::int64_t> parse_duration(std::string_view text);

/// Nothing unless both can be read, and the start has a date.
std::optional<Clock> make_clock(std::string_view start, std::string_view period_length);

/// `2026-03-02 18:00`, with seconds if there are any.
std::string moment_text(std::int64_t seconds);
std::string duration_text(std::int64_t seconds);

/// When a period begins.
inline std::string moment_text(const Clock& clock, Period period) {
    return moment_text(clock.start + period * clock.period_seconds);
}

/// The same without the year, for where there is little room: `2 Mar 18:00`.
std::string short_moment_text(const Clock& clock, Period period);

/// `12`, or with a clock `12 (2 Mar 18:00)`.
std::string period_text(const std::optional<Clock>& clock, Period period);

}  // namespace muster
