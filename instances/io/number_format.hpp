#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "muster/instances/io/sheet.hpp"

namespace muster::io {

/// Day 0 of each of a workbook's two calendars, in days since 1970.
inline constexpr std::int64_t first_day_of_1900 = -25'569, first_day_of_1904 = -24'107;

/// What a workbook shows a number as. Dates and times are stored as numbers of days, so only this tells them apart.
struct NumberFormat {
    bool date = false, time = false;
    bool elapsed = false;  ///< A time whose hours go past 24.
    bool scaled = false;   ///< As a percentage, or in thousands.
    std::string unit{};    ///< The text beside the digits.
};

/// The format of a number that the standard fixes (ECMA-376 part 1, 18.8.30).
NumberFormat built_in_format(int id);
/// The format of a code such as `[h]:mm` or `0.0 "kg"`.
NumberFormat custom_format(std::string_view code);

/// The cell that shows a number in a format. Its column is left for the caller.
Cell shown_cell(double number, const NumberFormat& format, std::int64_t first_day);

/// Without the rounding error that a spreadsheet's 15 digits hide: 9.999999999999998 is 10. A third keeps all its
/// digits.
double without_noise(double number);

/// A date, a time or a duration that is stored as ISO 8601 text, as the number of days that is stored otherwise.
struct IsoValue {
    double days = 0;
    const NumberFormat* format =
        nullptr;  ///< The cell's own if that is of dates or times, or else one that fits the text.
};
std::optional<IsoValue> parse_iso_value(std::string_view text, const NumberFormat& format, std::int64_t first_day);

}  // namespace muster::io
