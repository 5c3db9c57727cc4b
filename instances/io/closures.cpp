#include "muster/instances/io/closures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "muster/instances/io/dated_periods.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// A longer text is not one closure, and is not searched for its two ends.
constexpr std::size_t longest_closure = 120;

constexpr std::array<std::string_view, 6> end_separators{" to ", " until ", "..", "\u2013", "\u2014", "-"};

using Ends = std::pair<std::string_view, std::string_view>;

std::optional<Period> whole_period(std::string_view text) {
    Period period = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), period);
    const bool whole = error == std::errc() && end == text.data() + text.size();
    return whole && period >= 0 && period <= limits::periods ? std::optional(period) : std::nullopt;
}

bool is_end(std::string_view text) {
    return whole_period(text) || parse_moment(text, DayOrder::day_first) ||
           (text.find(':') == std::string_view::npos && parse_elapsed(text));
}

/// Nothing if the text, in lower case, is not one closure. Dates have hyphens of their own, so each place is tried.
std::optional<Ends> ends_of(std::string_view text) {
    text = trim(text);
    const bool from = text.starts_with("from ");
    if (from) text = trim(text.substr(5));
    if (is_end(text)) return Ends{text, from ? std::string_view() : text};
    for (const std::string_view separator : end_separators) {
        for (std::size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator, at + 1)) {
            const Ends ends{trim(text.substr(0, at)), trim(text.substr(at + separator.size()))};
            if (is_end(ends.first) && is_end(ends.second)) return ends;
        }
    }
    return std::nullopt;
}

/// One end of a closure, as the time that it takes up: all of a day, or an instant.
struct ClosureEnd {
    std::int64_t from = 0, until = 0;  ///< Seconds since the start.
    std::string text;
    std::optional<Moment> moment{};

    [[nodiscard]] bool is_time_of_day() const { return moment && !moment->day; }
};

ClosureEnd closure_end(std::string_view text, const Clock& clock, DayOrder order) {
    if (const auto period = whole_period(text))
        return {*period * clock.period_seconds, (*period + 1) * clock.period_seconds, std::to_string(*period)};
    if (const auto moment = parse_moment(text, order)) {
        const std::int64_t since = moment->seconds() - clock.start;
        return {since, since + (moment->second ? 0 : seconds_per_day), plain_text(*moment), moment};
    }
    if (const std::string cause = ambiguity_of(text); !cause.empty()) throw InputError(cause);
    const std::int64_t since = parse_elapsed(text).value_or(0);
    return {since, since, duration_text(since)};
}

}  // namespace

std::vector<ClosureReader::Closure> ClosureReader::read(std::string_view text) const {
    const std::string lower = lower_case(trim(text));
    std::vector<Closure> closures;
    std::string_view rest = lower;
    do {
        // A date may hold a comma, so the longest beginning that is a closure is taken.
        std::size_t end = rest.size() <= longest_closure ? rest.size() : rest.find_last_of(",;", longest_closure);
        std::optional<Ends> ends;
        while (end != std::string_view::npos && !(ends = ends_of(rest.substr(0, end))))
            end = rest.substr(0, end).find_last_of(",;");
        if (!ends) {
            throw InputError(
                "expected periods such as 3 to 5, dates such as 2026-03-02 18:00 to 2026-03-04, or hours "
                "such as 22:00-06:00, found the text " +
                in_quotes(text));
        }
        closures.push_back(read(ends->first, ends->second));
        rest = trim(rest.substr(std::min(end + 1, rest.size())));
    } while (!rest.empty());
    return closures;
}

ClosureReader::Closure ClosureReader::read(std::string_view first, std::string_view last) const {
    for (const std::string_view end : {first, last.empty() ? first : last}) {
        if (!is_end(end)) throw InputError("expected a period, a date or a time, found " + in_quotes(end));
        if (!clock_ && !whole_period(end))
            throw InputError(in_quotes(end) +
                             " is a date or a time, which needs the instance's start and period_length");
    }
    if (const auto from = whole_period(first), to = last.empty() ? limits::periods : whole_period(last); from && to) {
        if (*to < *from) throw InputError(fmt::format("{} to {} ends before it begins", *from, *to));
        return {{{*from, *to}}, closure_text({*from, *to})};
    }
    const Clock clock = clock_.value_or(Clock());
    const ClosureEnd begin = closure_end(first, clock, order_);
    ClosureEnd end = last.empty() ? ClosureEnd{0, (limits::periods + 1) * clock.period_seconds, ""}
                                  : closure_end(last, clock, order_);
    if (begin.is_time_of_day() && end.is_time_of_day()) return daily(*begin.moment, *end.moment);
    if (begin.is_time_of_day() || (end.is_time_of_day() && !begin.moment)) {
        throw InputError(in_quotes(begin.is_time_of_day() ? first : last) +
                         " needs its date, or another time of day to make a daily closure such as 22:00-06:00");
    }
    if (end.is_time_of_day()) {
        end.until += *begin.moment->day * seconds_per_day;
        if (end.until <= begin.from) end.until += seconds_per_day;
    }
    const std::string text = last.empty()    ? "from " + begin.text
                             : first == last ? begin.text
                                             : begin.text + " to " + end.text;
    if (end.until < begin.from) throw InputError(in_quotes(text) + " ends before it begins");
    if (end.until == begin.from) {
        throw InputError(fmt::format("{} needs an end that is after it; to close the arc for good, write {}",
                                     in_quotes(text), in_quotes("from " + begin.text)));
    }
    Closure closure{periods_between(begin.from, end.until), text, true};
    // A spreadsheet turns 3-5 into a day of the present year.
    if (first == last && closure.periods.empty()) {
        throw InputError(in_quotes(text) +
                         " is a day on which no period begins; if periods were meant, write them as 3 to 5");
    }
    require_effect(closure, begin.from, end.until);
    return closure;
}

ClosureReader::Closure ClosureReader::daily(const Moment& from, const Moment& until) const {
    const Clock clock = clock_.value_or(Clock());
    Closure closure{{}, plain_text(from) + '-' + plain_text(until), true};
    std::int64_t length = until.seconds() - from.seconds();
    if (length < 0) length += seconds_per_day;
    if (length == 0)
        throw InputError(in_quotes(plain_text(from)) + " needs another time as its end, as in 22:00-06:00");
    const auto since_closing = [&](std::int64_t period) {
        const std::int64_t since = clock.start + period * clock.period_seconds - from.seconds();
        return (since % seconds_per_day + seconds_per_day) % seconds_per_day;
    };
    for (Period period = 0; period < horizon_; ++period) {
        if (since_closing(period) >= length) continue;
        if (closure.periods.empty() || closure.periods.back().last + 1 < period)
            closure.periods.push_back({period, period});
        closure.periods.back().last = period;
    }
    const std::int64_t next = seconds_per_day - since_closing(0);
    require_effect(closure, next, next + length);
    return closure;
}

/// Those that begin from one time on and before another, both in seconds since the start.
std::vector<PeriodRange> ClosureReader::periods_between(std::int64_t from, std::int64_t until) const {
    const std::int64_t length = clock_.value_or(Clock()).period_seconds;
    const auto begun_before = [&](std::int64_t time) {
        return static_cast<Period>(std::clamp<std::int64_t>((time + length - 1) / length, 0, limits::periods + 1));
    };
    const PeriodRange range{begun_before(from), begun_before(until) - 1};
    if (range.first > range.last || range.first >= horizon_) return {};
    return {range};
}

/// A closure that falls between the beginnings of two periods would be lost without a word.
void ClosureReader::require_effect(const Closure& closure, std::int64_t from, std::int64_t until) const {
    const std::int64_t length = clock_.value_or(Clock()).period_seconds;
    if (!closure.periods.empty() || until <= 0 || from > (horizon_ - 1) * length) return;
    throw InputError(fmt::format("{} would close nothing, since no period of {} begins within it",
                                 in_quotes(closure.text), duration_text(length)));
}

std::string closure_text(PeriodRange range) {
    if (range.last == limits::periods) return fmt::format("from {}", range.first);
    return fmt::format("{} to {}", range.first, range.last);
}

}  // namespace muster::io
