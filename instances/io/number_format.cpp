#include "muster/instances/io/number_format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// A format's code, taken apart.
struct FormatCode {
    std::string symbols;  ///< What stands for digits and for parts of a date, in lower case.
    std::string literal;  ///< What is shown as it is beside a positive number.
    bool elapsed = false;
};

FormatCode split_format_code(std::string_view code) {
    FormatCode parts;
    for (std::size_t at = 0; at < code.size(); ++at) {
        const char mark = code[at];
        std::string_view literal;
        if (mark == '"' || mark == '[') {
            const std::size_t end = std::min(code.find(mark == '"' ? '"' : ']', at + 1), code.size());
            const std::string_view inside = code.substr(at + 1, end - at - 1);
            at = end;
            // Brackets hold a currency and a locale as `[$€-407]`, a colour, a condition, or elapsed time.
            if (mark == '"') {
                literal = inside;
            } else if (inside.starts_with('$')) {
                literal = inside.substr(1, inside.find('-') - 1);
            } else if (!inside.empty() && inside.find_first_not_of("hmsHMS") == std::string_view::npos) {
                parts.elapsed = true;
            }
        } else if (mark == '\\') {
            literal = code.substr(++at, 1);
        } else if (mark == '_' || mark == '*') {
            ++at;
        } else {
            parts.symbols += mark;
        }
        if (!literal.empty() && parts.symbols.find(';') == std::string::npos) parts.literal += literal;
    }
    parts.symbols = lower_case(parts.symbols);
    return parts;
}

/// `PT1H30M0.000S` or `P2D`, in seconds.
std::optional<double> iso_duration(std::string_view text) {
    if (!text.starts_with('P')) return std::nullopt;
    double seconds = 0;
    bool in_time = false;
    const char* const end = text.data() + text.size();
    for (const char* at = text.data() + 1; at != end; ++at) {
        if (*at == 'T') {
            in_time = true;
            continue;
        }
        double count = 0;
        const auto [stop, error] = std::from_chars(at, end, count, std::chars_format::fixed);
        if (error != std::errc() || stop == end) return std::nullopt;
        at = stop;
        const std::size_t unit = std::string_view("SMH").find(*at);
        if (in_time ? unit == std::string_view::npos : *at != 'D' && count != 0) return std::nullopt;
        seconds += count * (in_time ? std::pow(60.0, unit) : seconds_per_day);
    }
    return seconds;
}

}  // namespace

NumberFormat built_in_format(int id) {
    const auto among = [id](int first, int last) { return id >= first && id <= last; };
    // 27-36 and 50-58 are East Asian, and 71-81 Thai. Some are a date in one country and a time in another. They count
    // as dates, since a number below 1 is a time in any case.
    return {.date = among(14, 17) || id == 22 || among(27, 31) || among(34, 36) || among(50, 58) || among(71, 74) ||
                    id == 77 || id == 81,
            .time = among(18, 22) || among(32, 33) || among(45, 47) || among(75, 80),
            .elapsed = id == 46 || id == 79,
            .scaled = among(9, 10) || among(67, 68)};
}

NumberFormat custom_format(std::string_view code) {
    const FormatCode parts = split_format_code(code);
    const std::string& symbols = parts.symbols;
    const auto has = [&](std::string_view any) { return symbols.find_first_of(any) != std::string::npos; };
    const auto holds = [&](std::string_view part) { return symbols.find(part) != std::string::npos; };
    if (parts.elapsed) return {.time = true, .elapsed = true};
    // A time's only digits are those of a fraction of a second. A later section may be for other values.
    const std::string_view first = std::string_view(symbols).substr(0, symbols.find(';'));
    const std::size_t last_digit = first.find_last_of("0#?");
    const bool digits = last_digit != std::string_view::npos && !holds("s.0") && !holds("s,0");
    if (!digits && !holds("standa")) {
        const bool time = has("hs");
        const bool date = has("dy") || holds("aaa") || (has("m") && !time);
        if (date || time) return {.date = date, .time = time};
    }
    const bool scaled = has("%") || (digits && (first.substr(last_digit + 1).starts_with(',') || holds(",.")));
    return {.scaled = scaled, .unit = std::string(scaled ? "" : trim(parts.literal))};
}

Cell shown_cell(double number, const NumberFormat& format, std::int64_t first_day) {
    if (!format.date && !format.time)
        return {0, fmt::format("{}", number), format.scaled ? Cell::Kind::scaled : Cell::Kind::number, format.unit};
    constexpr double last_day = 2'958'465;
    if (!(number >= 0 && number <= last_day)) return {0, fmt::format("{} as a date or a time", number)};
    const std::int64_t seconds = std::llround(number * seconds_per_day);
    // No date is less than a day. A format may hide the date, but a year's days are no length of time.
    if (format.date ? number > 0 && number < 1 : number < 366) {
        return {0, fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60),
                format.elapsed ? Cell::Kind::elapsed : Cell::Kind::time};
    }
    std::string text = moment_text(first_day * seconds_per_day + seconds);
    if (!format.time && seconds % seconds_per_day == 0) text.erase(text.find(' '));
    return {0, text};
}

double without_noise(double number) {
    const std::string shown = fmt::format("{:.14e}", number);
    const std::size_t exponent = shown.find('e');
    if (exponent == std::string::npos || shown.compare(exponent - 3, 3, "000") != 0) return number;
    std::from_chars(shown.data(), shown.data() + shown.size(), number);
    return number;
}

std::optional<IsoValue> parse_iso_value(std::string_view text, const NumberFormat& format, std::int64_t first_day) {
    static const NumberFormat as_date{.date = true}, as_time{.time = true}, as_both{.date = true, .time = true},
        as_elapsed{.time = true, .elapsed = true};
    const auto value = [&](double seconds, const NumberFormat& fitting) {
        return IsoValue{seconds / seconds_per_day, format.date || format.time ? &format : &fitting};
    };
    if (const std::optional<double> seconds = iso_duration(text)) return value(*seconds, as_elapsed);
    if (text.ends_with('Z')) text.remove_suffix(1);
    // Some writers give a time the date of day 0, on which they do not agree.
    const bool second_day = format.elapsed && text.starts_with("1899-12-31T");
    if (text.starts_with('T') || text.starts_with("1899-12-3")) text.remove_prefix(text.find('T') + 1);
    const std::optional<Moment> moment = parse_moment(text);
    if (!moment) return std::nullopt;
    if (!moment->day)
        return value(static_cast<double>(moment->seconds() + (second_day ? seconds_per_day : 0)), as_time);
    return value(static_cast<double>(moment->seconds() - first_day * seconds_per_day),
                 moment->second ? as_both : as_date);
}

}  // namespace muster::io
