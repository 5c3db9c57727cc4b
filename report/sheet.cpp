#include "muster/report/sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/clock.hpp"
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

}  // namespace

Cell::Cell(double value) {
    if (!std::isfinite(value)) return;
    text = readable(value);
    number = value;
}

Sheet dated(Sheet sheet, const std::optional<Clock>& clock) {
    for (auto column = std::ssize(sheet.header) - 1; clock && column >= 0; --column) {
        const std::string name = sheet.header[column];
        const std::string lower = lower_case(name);
        if (lower != "depart" && lower != "arrive" && !lower.ends_with("period")) continue;
        sheet.header.insert(sheet.header.begin() + column + 1, name + (name == lower ? "_at" : " at"));
        for (std::vector<Cell>& row : sheet.rows) {
            const std::optional<double> period = row[column].number;
            Cell date(period ? moment_text(*clock, static_cast<Period>(*period)) : "");
            date.is_date = true;
            row.insert(row.begin() + column + 1, std::move(date));
        }
    }
    return sheet;
}

std::string to_csv(const Sheet& sheet) {
    std::string text = csv_line({sheet.header.begin(), sheet.header.end()});
    for (const auto& row : sheet.rows) text += csv_line(row);
    const bool ascii = std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
    return ascii ? text : "\xef\xbb\xbf" + text;
}

}  // namespace muster
