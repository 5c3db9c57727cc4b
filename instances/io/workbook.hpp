#pragma once

#include <string>
#include <string_view>

#include "muster/instances/io/tables.hpp"

namespace muster::io {

/// The id of the link to the book in a workbook that Muster wrote. A spreadsheet that saves it again gives it another.
inline constexpr std::string_view own_workbook_id = "book";

/// The sheets of an .xlsx workbook that are named for tables. Dates and times become text, and formulas their
/// values. Throws InputError, which calls the workbook `name`.
Tables read_workbook(std::string_view bytes, const std::string& name, const Decoding& decoding = {});

/// An .xlsx workbook with a sheet for each table. Text stays text, whatever it looks like, and `dates` become
/// cells of dates.
std::string to_workbook(const Instance& instance, const WrittenDates& dates = {});

struct NamedGrid {
    std::string name;         ///< Letters only.
    Grid grid;                ///< Its rows are equally long, and the first is the header.
    std::vector<bool> dated;  ///< By column: whether a text such as `2026-03-02 18:00` becomes a cell of a date.
};

/// The same for any tables.
std::string to_workbook(const std::vector<NamedGrid>& tables);

/// `A` for 0, `AA` for 26.
std::string column_letters(std::size_t column);

}  // namespace muster::io
