#include "muster/instances/io/dated_periods.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// A date that is this long before the start is a number that was given a date's format by mistake.
constexpr std::int64_t longest_past = seconds_per_day * 366 * 30;

/// Like parse_duration(), but takes 0 too, and no unit without a number.
std::optional<std::int64_t> counted_duration(std::string_view text) {
    if (text.find_first_of("0123456789") != 0) return std::nullopt;
    if (text.find_first_of("123456789") != std::string_view::npos) return parse_duration(text);
    return parse_duration('1' + std::string(text.substr(1))) ? std::optional<std::int64_t>(0) : std::nullopt;
}

/// The seconds from the start to a time of day.
std::int64_t time_since_start(const Clock& clock, std::int64_t span, std::int64_t second, const std::string& text,
                              Dated dated) {
    const std::int64_t since = ((second - clock.start) % seconds_per_day + seconds_per_day) % seconds_per_day;
    if (since + seconds_per_day <= span)
        throw InputError(in_quotes(text) + " comes more than once in the horizon; give its date too");
    // Outside the horizon, 05:00 is rather just before a start at 06:00 than long after the end.
    const std::int64_t early = seconds_per_day - since;
    const bool same_day = second + early < seconds_per_day;
    return dated == Dated::earliest && same_day && early < since - span ? -early : since;
}

/// A spreadsheet that expects the other order swaps day and month where it can, and leaves the other dates as text.
bool may_be_swapped(const Clock& clock, std::int64_t span, std::int64_t day) {
    using namespace std::chrono;
    const year_month_day date{sys_days(days(day))};
    const year_month_day swapped{date.year(), month(unsigned{date.day()}), std::chrono::day(unsigned{date.month()})};
    if (!swapped.ok()) return false;
    const std::int64_t since = sys_days(swapped).time_since_epoch().count() * seconds_per_day - clock.start;
    return swapped != date && since > -seconds_per_day && since <= span;
}

}  // namespace

std::optional<std::int64_t> parse_elapsed(std::string_view text) {
    text = trim(text);
    if (const auto seconds = counted_duration(text)) return seconds;
    const std::size_t space = text.rfind(' ');
    if (space == std::string_view::npos || text.find(':', space) == std::string_view::npos) return std::nullopt;
    const auto days = counted_duration(text.substr(0, std::min(space, text.find(", "))));
    const auto rest = counted_duration(text.substr(space + 1));
    return days && rest && *days % seconds_per_day == 0 ? std::optional(*days + *rest) : std::nullopt;
}

Period periods_in(const std::optional<Clock>& clock, const std::string& text) {
    const bool negative = trim(text).starts_with('-');
    const std::optional<std::int64_t> seconds = parse_elapsed(trim(text).substr(negative ? 1 : 0));
    if (!seconds) throw InputError("expected a whole number of periods, found the text " + in_quotes(text));
    if (!clock)
        throw InputError(in_quotes(text) + " is a length of time, which needs the instance's start and period_length");
    if (*seconds % clock->period_seconds != 0) {
        throw InputError(fmt::format("{} is not a whole number of periods of {}", in_quotes(text),
                                     duration_text(clock->period_seconds)));
    }
    if (*seconds / clock->period_seconds > limits::periods)
        throw InputError(fmt::format("{} is past the limit of {} periods", in_quotes(text), limits::periods));
    return static_cast<Period>((negative ? -*seconds : *seconds) / clock->period_seconds);
}

Period period_at(const std::optional<Clock>& clock, Period horizon, const std::string& text, Dated dated,
                 DayOrder order) {
    const std::optional<Moment> moment = parse_moment(text, order);
    // `30:00` is left out, since `20:00` beside it would be a time of day.
    const auto elapsed = text.find(':') < text.find(' ') ? std::nullopt : parse_elapsed(text);
    if (!moment && !elapsed) {
        if (const std::string cause = ambiguity_of(text); !cause.empty()) throw InputError(cause);
        throw InputError(fmt::format("expected a whole number of periods{}, found the text {}",
                                     clock ? ", or a date such as 2026-03-02 18:00" : "", in_quotes(text)));
    }
    if (!clock)
        throw InputError(in_quotes(text) + " is a date or a time, which needs the instance's start and period_length");
    const std::int64_t span = std::int64_t{horizon - 1} * clock->period_seconds;
    std::int64_t since = moment ? moment->seconds() - clock->start : elapsed.value_or(0);
    if (moment && !moment->day) {
        since = time_since_start(*clock, span, moment->seconds(), text, dated);
    } else if (moment && !moment->second && since > -seconds_per_day && since <= span) {
        since = std::clamp<std::int64_t>(since + (dated == Dated::latest ? seconds_per_day - 1 : 0), 0, span);
    }
    if (since < 0 && dated == Dated::earliest && since > -longest_past) {
        const bool year_first = trim(text).find_first_not_of("0123456789") == 4;
        if (order != DayOrder::unknown && year_first && moment && moment->day &&
            may_be_swapped(*clock, span, *moment->day))
            throw InputError(in_quotes(text) +
                             " is before the start, and a spreadsheet may have swapped its day and month; "
                             "write all dates with the year first");
        return 0;
    }
    if (since < 0 || since > std::int64_t{limits::periods} * clock->period_seconds) {
        throw InputError(fmt::format("{} is outside the horizon, from {} to {}", in_quotes(text),
                                     moment_text(*clock, 0), moment_text(*clock, horizon - 1)));
    }
    return static_cast<Period>((since + (dated == Dated::latest ? 0 : clock->period_seconds - 1)) /
                               clock->period_seconds);
}

std::string plain_text(const Moment& moment) {
    const std::string text = moment_text(moment.seconds());
    const std::size_t space = text.find(' ');
    if (!moment.day) return moment.second == seconds_per_day ? "24:00" : text.substr(space + 1);
    return moment.second ? text : text.substr(0, space);
}

std::string ambiguity_of(std::string_view text) {
    if (parse_moment(text) || !parse_moment(text, DayOrder::day_first)) return "";
    return in_quotes(text) +
           " is ambiguous: the other dates do not settle whether the day or the month comes first; "
           "write a date such as 2026-03-02 18:00";
}

}  // namespace muster::io
