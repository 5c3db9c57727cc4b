#include "muster/instances/clock.hpp"

#include <fmt/chrono.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <utility>

#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

struct TimeUnit {
    std::string_view symbol, abbreviation, word;
    std::int64_t seconds;
};
constexpr std::array<TimeUnit, 5> time_units{{{"wk", "w", "week", 7 * seconds_per_day},
                                              {"d", "d", "day", seconds_per_day},
                                              {"h", "hr", "hour", 3600},
                                              {"min", "min", "minute", 60},
                                              {"s", "sec", "second", 1}}};

bool take_prefix(std::string_view& text, std::string_view prefix) {
    if (!text.starts_with(prefix)) return false;
    text.remove_prefix(prefix.size());
    return true;
}

/// -1 unless the text starts with one to four digits.
int take_digits(std::string_view& text) {
    const std::size_t count = std::min(text.find_first_not_of("0123456789"), text.size());
    int value = -1;
    if (count <= 4) std::from_chars(text.data(), text.data() + count, value);
    text.remove_prefix(count);
    return value;
}

/// The month whose English name, whole or cut short, the text starts with. -1 if none.
int take_month_name(std::string_view& text) {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    const std::string_view word = text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
    const auto* name = std::ranges::find_if(names, [&](std::string_view each) { return each.starts_with(word); });
    if (word.size() < 3 || name == names.end()) return -1;
    text.remove_prefix(word.size());
    return static_cast<int>(name - names.begin()) + 1;
}

struct WrittenDate {
    int year = -1, month = -1, day = -1;
    bool either_order = false;  ///< Its form does not say which is the month. It is taken as day first.
};

/// `2 mar 2026`, `02-mar-2026` or `march 2, 2026`.
WrittenDate take_named_date(std::string_view& text) {
    const auto skip = [&] { text.remove_prefix(std::min(text.find_first_not_of(" -.,/"), text.size())); };
    WrittenDate date{.month = take_month_name(text)};
    if (date.month > 0) skip();
    date.day = take_digits(text);
    skip();
    if (date.month < 0) date.month = take_month_name(text);
    skip();
    date.year = take_digits(text);
    return date;
}

/// `2026年3月2日`, in Chinese and Japanese or in Korean.
WrittenDate take_east_asian_date(std::string_view& text) {
    const auto take = [&](std::string_view sign, std::string_view korean) {
        text = trim(text);
        const int number = take_digits(text);
        return take_prefix(text, sign) || take_prefix(text, korean) ? number : -1;
    };
    return {take("\u5E74", "\uB144"), take("\u6708", "\uC6D4"), take("\u65E5", "\uC77C")};
}

WrittenDate take_numeric_date(std::string_view& text) {
    const int first = take_digits(text);
    if (text.find_first_of("-./") != 0) return {};
    const std::string_view separator = text.substr(0, 1);
    text.remove_prefix(1);
    const int second = take_digits(text);
    if (!take_prefix(text, separator)) return {};
    const int third = take_digits(text);
    return first < 100 ? WrittenDate{third, second, first, separator != "."} : WrittenDate{first, second, third};
}

std::optional<std::int64_t> take_date(std::string_view& text, DayOrder order) {
    for (const auto take : {take_numeric_date, take_named_date, take_east_asian_date}) {
        std::string_view rest = text;
        auto [year, month, day, either_order] = take(rest);
        if (year < 1900 || month < 1 || day < 1) continue;
        if (either_order && day <= 12 && day != month) {
            if (month <= 12 && order == DayOrder::unknown) return std::nullopt;
            if (month > 12 || order == DayOrder::month_first) std::swap(day, month);
        }
        const std::chrono::year_month_day date = std::chrono::year(year) / month / day;
        if (month > 12 || day > 31 || !date.ok()) return std::nullopt;
        text = rest;
        return std::chrono::sys_days(date).time_since_epoch().count();
    }
    return std::nullopt;
}

/// `H:MM`, `H:MM:SS` or `H:MM:SS.000`, in seconds.
std::optional<std::int64_t> take_time(std::string_view& text) {
    const std::int64_t hours = take_digits(text);
    if (hours < 0 || !take_prefix(text, ":")) return std::nullopt;
    const std::int64_t minutes = take_digits(text);
    const bool has_seconds = take_prefix(text, ":");
    const std::int64_t seconds = has_seconds ? take_digits(text) : 0;
    if (minutes < 0 || minutes > 59 || seconds < 0 || seconds > 59) return std::nullopt;
    bool round_up = false;
    if (has_seconds && text.find_first_of(".,") == 0 && text.find_first_of("0123456789") == 1) {
        round_up = text[1] >= '5';
        text.remove_prefix(std::min(text.find_first_not_of("0123456789", 1), text.size()));
    }
    return 3600 * hours + 60 * minutes + seconds + (round_up ? 1 : 0);
}

std::optional<std::int64_t> time_of_day(std::string_view text) {
    const std::optional<std::int64_t> time = take_time(text);
    if (!time || *time > seconds_per_day) return std::nullopt;
    text = trim(text);
    if (text.empty()) return time;
    constexpr std::int64_t noon = seconds_per_day / 2;
    if ((text != "am" && text != "pm") || *time >= noon + 3600) return std::nullopt;
    return *time % noon + (text == "pm" ? noon : 0);
}

/// `2 mar`, unless a year follows. The hour in `2 mar 18:00` is none.
std::optional<std::chrono::month_day> take_date_without_year(std::string_view& text) {
    const int day = take_digits(text);
    const int month = day > 0 && day <= 31 && take_prefix(text, " ") ? take_month_name(text) : -1;
    if (month < 0) return std::nullopt;
    std::string_view rest = text.substr(std::min(text.find_first_not_of(" -.,/"), text.size()));
    if (take_digits(rest) > 31) return std::nullopt;
    const std::chrono::month_day date = std::chrono::month(month) / day;
    return date.ok() ? std::optional(date) : std::nullopt;
}

std::chrono::sys_days first_from(std::chrono::sys_days first, std::chrono::month_day date) {
    std::chrono::year year = std::chrono::year_month_day(first).year();
    while (!(year / date).ok() || std::chrono::sys_days(year / date) < first) ++year;
    return year / date;
}

}  // namespace

std::string with_years(std::string_view text, const Clock& clock, std::optional<Period> horizon) {
    using namespace std::chrono;
    const auto day_of = [&](Period period) {
        return floor<days>(sys_seconds(seconds(clock.start + period * clock.period_seconds)));
    };
    const std::string lower = lower_case(text);
    std::string whole;
    std::size_t copied = 0;
    for (std::size_t at = 0; (at = lower.find_first_of("0123456789", at)) != std::string::npos;) {
        std::string_view rest = std::string_view(lower).substr(at);
        const std::optional<month_day> date = take_date_without_year(rest);
        const std::size_t begin = std::exchange(at, lower.size() - rest.size());
        if (!date) continue;
        const sys_days day = first_from(day_of(0), *date), again = first_from(day + days(1), *date);
        if (horizon && (day > day_of(*horizon - 1) || again <= day_of(*horizon - 1))) {
            throw InputError(fmt::format("{} needs its year, since it does not come exactly once from {} to {}",
                                         in_quotes(text.substr(begin, at - begin)), moment_text(clock, 0),
                                         moment_text(clock, *horizon - 1)));
        }
        whole += fmt::format("{} {}", text.substr(copied, at - copied), int{year_month_day(day).year()});
        copied = at;
    }
    return whole.append(text.substr(copied));
}

std::optional<Moment> parse_moment(std::string_view text, DayOrder order) {
    const std::string lower = lower_case(trim(text));
    if (const auto time = time_of_day(lower)) return Moment{std::nullopt, time};
    std::string_view rest = lower;
    const std::optional<std::int64_t> day = take_date(rest, order);
    if (!day) return std::nullopt;
    if (rest.empty()) return Moment{day, std::nullopt};
    if (rest.find_first_of(" t,") == 0) rest.remove_prefix(1);
    const auto time = time_of_day(trim(rest));
    return time ? std::optional(Moment{day, time}) : std::nullopt;
}

DayOrder day_order_of(std::string_view text) {
    std::string_view rest = trim(text);
    const WrittenDate date = take_numeric_date(rest);
    if (!date.either_order || !parse_moment(text) || date.day == date.month) return DayOrder::unknown;
    return date.day > 12 ? DayOrder::day_first : DayOrder::month_first;
}

std::optional<std::int64_t> parse_duration(std::string_view text) {
    std::string lower = lower_case(trim(text));
    std::string_view rest = lower;
    if (const auto time = take_time(rest); time && rest.empty()) return *time > 0 ? time : std::nullopt;
    // A comma before three digits could set off thousands.
    if (const std::size_t comma = lower.find(',');
        comma != std::string::npos && lower.find_first_not_of("0123456789", comma + 1) < comma + 4)
        lower[comma] = '.';
    double count = 1;
    const char* const end = std::from_chars(lower.data(), lower.data() + lower.size(), count).ptr;
    std::string_view name = trim(std::string_view(lower).substr(end - lower.data()));
    if (name.size() > 2 && name.ends_with('s')) name.remove_suffix(1);
    for (const TimeUnit& unit : time_units) {
        if (name != unit.symbol && name != unit.abbreviation && name != unit.word) continue;
        const double seconds = count * static_cast<double>(unit.seconds);
        if (seconds >= 1 && seconds <= 366 * seconds_per_day && std::abs(seconds - std::round(seconds)) < 1e-6)
            return std::llround(seconds);
    }
    return std::nullopt;
}

std::optional<Clock> make_clock(std::string_view start, std::string_view period_length) {
    const std::optional<Moment> moment = parse_moment(start);
    const std::optional<std::int64_t> length = parse_duration(period_length);
    if (!moment || !moment->day || !length) return std::nullopt;
    return Clock{moment->seconds(), *length};
}

std::string moment_text(std::int64_t seconds) {
    return fmt::format(fmt::runtime(seconds % 60 == 0 ? "{:%Y-%m-%d %H:%M}" : "{:%Y-%m-%d %H:%M:%S}"),
                       fmt::gmtime(seconds));
}

std::string duration_text(std::int64_t seconds) {
    const TimeUnit& unit = *std::find_if(time_units.begin() + 1, time_units.end(),
                                         [&](const TimeUnit& each) { return seconds % each.seconds == 0; });
    return fmt::format("{} {}", seconds / unit.seconds, unit.symbol);
}

std::string short_moment_text(const Clock& clock, Period period) {
    const std::tm time = fmt::gmtime(clock.start + period * clock.period_seconds);
    return fmt::format("{} {:%b %H:%M}", time.tm_mday, time);
}

std::string period_text(const std::optional<Clock>& clock, Period period) {
    return clock ? fmt::format("{} ({})", period, short_moment_text(*clock, period)) : std::to_string(period);
}

}  // namespace muster
