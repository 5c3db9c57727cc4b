#include "muster/instances/io/dated_periods.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "muster/instances/clock.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

Period period_at(const std::optional<Clock>& clock, Period horizon, const std::string& text, Dated dated) {
    const std::optional<Moment> moment = parse_moment(text);
    if (!moment) {
        throw InputError(fmt::format("expected a whole number of periods{}, found the text {}",
                                     clock ? ", or a date such as 2026-03-02 18:00" : "", in_quotes(text)));
    }
    if (!clock)
        throw InputError(in_quotes(text) + " is a date or a time, which needs the instance's start and period_length");
    const std::int64_t span = std::int64_t{horizon - 1} * clock->period_seconds;
    std::int64_t since = moment->seconds() - clock->start;
    if (!moment->day) {
        since = (since % seconds_per_day + seconds_per_day) % seconds_per_day;
        if (since + seconds_per_day <= span)
            throw InputError(in_quotes(text) + " comes more than once in the horizon; give its date too");
    } else if (!moment->second && since > -seconds_per_day && since <= span) {
        since = std::clamp<std::int64_t>(since + (dated == Dated::latest ? seconds_per_day - 1 : 0), 0, span);
    }
    if (since < 0 || since > std::int64_t{limits::periods} * clock->period_seconds) {
        throw InputError(fmt::format("{} is outside the horizon, from {} to {}", in_quotes(text),
                                     moment_text(*clock, 0), moment_text(*clock, horizon - 1)));
    }
    return static_cast<Period>((since + (dated == Dated::latest ? 0 : clock->period_seconds - 1)) /
                               clock->period_seconds);
}

}  // namespace muster::io
