#include "muster/report/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/workbook.hpp"
#include "muster/plan/words.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

bool starts_formula(std::string_view text) {
    const std::size_t first = text.find_first_not_of(" \"");
    return first != std::string_view::npos &&
           std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
}

/// Such as 007, 1-2, 3/4 or 1e5. A plain whole number comes to no harm.
bool would_be_converted(std::string_view text) {
    constexpr std::size_t digits_kept = 15;
    if (text.empty() || text[0] < '0' || text[0] > '9') return false;
    if (text.find_first_not_of("0123456789") == std::string_view::npos)
        return text.size() > digits_kept || (text.size() > 1 && text[0] == '0');
    return text.find_first_not_of("0123456789.,-+/:%eE ") == std::string_view::npos;
}

std::string csv_text(std::string_view text) {
    std::string field = starts_formula(text) || would_be_converted(text) ? "'" : "";
    for (std::size_t i = 0; i < text.size(); ++i) {
        field.append(text[i] == '"' ? 2 : 1, text[i]);
        // A spreadsheet that expects another separator starts a new cell here, in spite of the quotes.
        if (std::string_view(";\t\r\n").find(text[i]) != std::string_view::npos && starts_formula(text.substr(i + 1)))
            field += '\'';
    }
    return field.find_first_of(",;\"\t\r\n") == std::string::npos ? field : '"' + field + '"';
}

std::string csv_line(const std::vector<Cell>& cells) {
    std::string line;
    for (const Cell& cell : cells) {
        if (&cell != &cells.front()) line += ',';
        line += cell.number ? fmt::format("{:.12g}", *cell.number) : cell.is_date ? cell.text : csv_text(cell.text);
    }
    return line + "\r\n";
}

bool heads_periods(const std::string& heading) {
    const std::string lower = lower_case(heading);
    return lower == "depart" || lower == "arrive" || lower == "due" || lower.ends_with("period");
}

JsonValue workbook_cell(const Cell& cell) {
    if (cell.number) return {.kind = JsonValue::Kind::number, .number = *cell.number, .text = cell.text};
    return {.kind = cell.text.empty() ? JsonValue::Kind::null : JsonValue::Kind::text, .text = cell.text};
}

}  // namespace

Cell::Cell(double value) {
    if (!std::isfinite(value)) return;
    text = readable(value);
    number = value;
}

Sheet dated(Sheet sheet, const std::optional<Clock>& clock) {
    for (auto column = std::ssize(sheet.header) - 1; clock && column >= 0; --column) {
        const std::string name = sheet.header[column];
        if (!heads_periods(name)) continue;
        sheet.header.insert(sheet.header.begin() + column + 1, name + (name == lower_case(name) ? "_at" : " at"));
        for (std::vector<Cell>& row : sheet.rows) {
            const std::optional<double> period = row[column].number;
            Cell date(period ? moment_text(*clock, static_cast<Period>(*period)) : "");
            date.is_date = true;
            row.insert(row.begin() + column + 1, std::move(date));
        }
    }
    return sheet;
}

void Sheet::erase_column(std::ptrdiff_t column) {
    header.erase(header.begin() + column);
    for (std::vector<Cell>& row : rows) row.erase(row.begin() + column);
}

Sheet without_blank_columns(Sheet sheet) {
    for (auto column = std::ssize(sheet.header) - 1; !sheet.rows.empty() && column >= 0; --column) {
        if (std::ranges::all_of(sheet.rows, [&](const auto& row) { return row[column].text.empty(); }))
            sheet.erase_column(column);
    }
    return sheet;
}

Sheet with_dates_alone(Sheet sheet, const std::optional<Clock>& clock) {
    for (auto column = std::ssize(sheet.header) - 1; clock && !sheet.rows.empty() && column >= 0; --column) {
        if (sheet.rows.front()[column].is_date) {
            sheet.erase_column(column);
        } else if (std::string& heading = sheet.header[column]; heads_periods(heading)) {
            if (heading.ends_with("in period")) heading.replace(heading.rfind("in "), std::string::npos, "at");
            for (std::vector<Cell>& row : sheet.rows)
                if (row[column].number)
                    row[column].text = short_moment_text(*clock, static_cast<Period>(*row[column].number));
        }
    }
    return sheet;
}

bool is_workbook_name(const std::filesystem::path& path) { return lower_case(path.extension().string()) == ".xlsx"; }

std::string to_workbook(const std::vector<NamedSheet>& sheets) {
    std::vector<io::NamedGrid> tables;
    for (const auto& [name, sheet] : sheets) {
        io::NamedGrid& table =
            tables.emplace_back(io::NamedGrid{name, io::Grid(1), std::vector<bool>(sheet.header.size())});
        for (const std::string& heading : sheet.header) table.grid.front().push_back(workbook_cell(heading));
        for (const std::vector<Cell>& row : sheet.rows) {
            std::vector<JsonValue>& cells = table.grid.emplace_back(sheet.header.size());
            for (std::size_t column = 0; column < std::min(row.size(), cells.size()); ++column) {
                cells[column] = workbook_cell(row[column]);
                if (row[column].is_date) table.dated[column] = true;
            }
        }
    }
    return io::to_workbook(tables);
}

std::string to_csv(const Sheet& sheet) {
    std::string text = csv_line({sheet.header.begin(), sheet.header.end()});
    for (const auto& row : sheet.rows) text += csv_line(row);
    const bool ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
    return ascii ? text : "\xef\xbb\xbf" + text;
}

}  // namespace muster
