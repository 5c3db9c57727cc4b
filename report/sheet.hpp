#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "muster/instances/problem.hpp"

namespace muster {

/// One value of a table. Text is never read as markup or as a formula, wherever the table goes.
struct Cell {
    Cell() = default;
    Cell(std::string words) : text(std::move(words)) {}
    Cell(const char* words) : text(words) {}
    /// Shown in a page as readable() gives it. A number that is not finite is left blank.
    Cell(double value);
    Cell(int value) : Cell(static_cast<double>(value)) {}
    /// Shown in a page as `shown`, but sorted, and written to CSV, as `value`.
    Cell(double value, std::string shown) : text(std::move(shown)), number(value) {}

    std::string text;
    std::optional<double> number;
    bool is_date = false;  ///< Its text is left for a spreadsheet to convert.
};

/// A table for a page or a spreadsheet.
struct Sheet {
    std::vector<std::string> header;
    std::vector<std::vector<Cell>> rows{};

    /// From the header and from each row, which must have it.
    void erase_column(std::ptrdiff_t column);
};

/// With a clock, each column of periods gets one beside it with their dates and times.
Sheet dated(Sheet sheet, const std::optional<Clock>& clock);

/// Removes the columns in which no row has anything.
Sheet without_blank_columns(Sheet sheet);

/// For a page, which has less room: with a clock, each column of periods shows short dates in their place.
Sheet with_dates_alone(Sheet sheet, const std::optional<Clock>& clock);

struct NamedSheet {
    std::string name;  ///< Letters, digits and dashes.
    Sheet sheet;
};

/// Whether it ends in `.xlsx`.
bool is_workbook_name(const std::filesystem::path& path);

/// The bytes of an .xlsx workbook, in which numbers are numbers and dates are dates.
std::string to_workbook(const std::vector<NamedSheet>& sheets);

/// RFC 4180 text in UTF-8, with a byte-order mark unless it is plain ASCII. Text that a spreadsheet would run as a
/// formula, or turn into another number or a date, gets an apostrophe in front.
std::string to_csv(const Sheet& sheet);

}  // namespace muster
