#include "muster/report/exhibit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "muster/plan/words.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

using Row = std::vector<std::string>;
using Escapes = std::map<char, std::string_view>;

std::string escaped(std::string_view text, std::string_view after_backslash, const Escapes& others) {
    std::string safe;
    for (const char letter : printable(text)) {
        if (after_backslash.find(letter) != std::string_view::npos) safe += '\\';
        const auto other = others.find(letter);
        safe += other != others.end() ? other->second : std::string_view(&letter, 1);
    }
    return safe;
}

std::string markdown_text(std::string_view text) { return escaped(text, "\\|*[<`", {}); }

std::string latex_text(std::string_view text) {
    return escaped(text, "#$%&_{}",
                   {{'\\', "\\textbackslash{}"},
                    {'^', "\\^{}"},
                    {'~', "\\~{}"},
                    {'<', "$<$"},
                    {'>', "$>$"},
                    {'|', "$|$"},
                    {'[', "{[}"},
                    {'*', "{*}"}});
}

/// The header and then the rows.
std::vector<Row> text_rows(const Sheet& sheet, std::string (*escape)(std::string_view)) {
    std::vector<Row> rows(1);
    for (const std::string& heading : sheet.header) rows.back().push_back(escape(heading));
    for (const std::vector<Cell>& cells : sheet.rows) {
        Row& row = rows.emplace_back();
        for (const Cell& cell : cells) row.push_back(escape(cell.text));
    }
    return rows;
}

bool holds_numbers(const Sheet& sheet, std::size_t column) {
    return std::ranges::any_of(sheet.rows,
                               [&](const std::vector<Cell>& row) { return row[column].number.has_value(); });
}

std::size_t letters(const std::string& text) {
    const auto starts_letter = [](unsigned char code) { return (code & 0xC0U) != 0x80U; };
    return static_cast<std::size_t>(std::ranges::count_if(text, starts_letter));
}

Cell with_digits(std::optional<double> value, int digits) {
    if (!value || !std::isfinite(*value)) return "-";
    const int before_point = *value == 0 ? digits : static_cast<int>(std::floor(std::log10(std::abs(*value)))) + 1;
    return {*value, fmt::format("{:.{}f}", *value, std::clamp(digits - before_point, 0, digits + 1))};
}

}  // namespace

std::string to_markdown(const Exhibit& exhibit) {
    std::vector<Row> rows = text_rows(exhibit.sheet, markdown_text);
    Row rule;
    for (std::size_t column = 0; column < exhibit.sheet.header.size(); ++column) {
        const bool right = holds_numbers(exhibit.sheet, column);
        std::size_t width = 3;
        for (const Row& row : rows) width = std::max(width, letters(row[column]));
        for (Row& row : rows) row[column].insert(right ? 0 : row[column].size(), width - letters(row[column]), ' ');
        rule.push_back(std::string(width - 1, '-') + (right ? ':' : '-'));
    }
    rows.insert(rows.begin() + 1, rule);
    std::string text = "## " + markdown_text(exhibit.title) + "\n\n";
    for (const Row& row : rows) text += "| " + joined(row, " | ") + " |\n";
    return text + '\n' + markdown_text(exhibit.note) + "\n\n";
}

std::string to_latex(const Exhibit& exhibit) {
    std::string columns;
    for (std::size_t column = 0; column < exhibit.sheet.header.size(); ++column) {
        columns += holds_numbers(exhibit.sheet, column) ? 'r' : 'l';
    }
    std::string text = fmt::format("\\begin{{longtable}}{{{}}}\n\\caption{{{}. {}}}\\\\\n\\toprule\n", columns,
                                   latex_text(exhibit.title), latex_text(exhibit.note));
    const std::vector<Row> rows = text_rows(exhibit.sheet, latex_text);
    for (const Row& row : rows) text += joined(row, " & ") + (&row == rows.data() ? " \\\\\n\\midrule\n" : " \\\\\n");
    return text + "\\bottomrule\n\\end{longtable}\n\n";
}

Cell measure(std::optional<double> value) { return with_digits(value, 3); }

Cell cost(std::optional<double> value) { return with_digits(value, 8); }

Cell whole(std::optional<double> value) {
    return value && std::isfinite(*value) ? Cell(*value, fmt::format("{:.0f}", *value)) : "-";
}

Cell percent(std::optional<double> share) {
    return share && std::isfinite(*share) ? Cell(*share, fmt::format("{:.2f}%", 100 * *share)) : "-";
}

Cell fraction(std::size_t part, std::size_t all) {
    return {static_cast<double>(part), fmt::format("{}/{}", part, all)};
}

}  // namespace muster::bench
