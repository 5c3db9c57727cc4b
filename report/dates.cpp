#include "muster/report/dates.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/plan/words.hpp"

namespace muster::report {
namespace {

/// In minutes. Beyond the last they double.
constexpr std::array tick_steps{1, 5, 15, 30, 60, 120, 180, 360, 720, 1440, 2 * 1440, 3 * 1440, 7 * 1440};
/// Over this many days, ticks within a day would only crowd the axis.
constexpr double days_without_hours = 4;

}  // namespace

std::string moment_words(const std::optional<Clock>& clock, Period period) {
    return clock ? short_moment_text(*clock, period) : fmt::format("period {}", period);
}

std::string span_words(const std::optional<Clock>& clock, Period from, Period to) {
    return clock ? moment_words(clock, from) + " to " + moment_words(clock, to)
                 : fmt::format("periods {} to {}", from, to);
}

std::string length_words(const std::optional<Clock>& clock, Period periods) {
    if (!clock) return counted(periods, "period");
    return periods == 0 ? "0 h" : duration_text(periods * clock->period_seconds);
}

std::vector<html::Tick> time_ticks(const std::optional<Clock>& clock, double end, double count) {
    std::vector<html::Tick> marks;
    if (!clock) {
        for (const double period : html::ticks(0, end, 1.5 * count, true))
            marks.push_back({period, fmt::format("{:.0f}", period)});
        return marks;
    }
    const auto period = static_cast<double>(clock->period_seconds), start = static_cast<double>(clock->start);
    const double span = end * period;
    const double least =
        std::max({span / count, period, span >= days_without_hours * seconds_per_day ? 1.0 * seconds_per_day : 0});
    double step = 0;
    for (std::size_t at = 0; step < least; ++at) step = at < tick_steps.size() ? 60.0 * tick_steps.at(at) : 2 * step;
    const double unit = std::min(step, 1.0 * seconds_per_day), first = std::ceil(start / unit) * unit;
    for (int index = 0; first + index * step <= start + span; ++index) {
        const auto moment = static_cast<std::time_t>(first + index * step);
        const std::tm time = fmt::gmtime(moment);
        const std::string day = fmt::format("{} {:%b}", time.tm_mday, time), hour = fmt::format("{:%H:%M}", time);
        // Where no midnight comes, the first tick names the day.
        const bool dayless = std::floor((start + span) / seconds_per_day) == std::floor(first / seconds_per_day);
        marks.push_back({(first + index * step - start) / period, moment % seconds_per_day == 0 ? day
                                                                  : index == 0 && dayless
                                                                      ? fmt::format("{} {}", day, hour)
                                                                      : hour});
    }
    return marks;
}

}  // namespace muster::report
