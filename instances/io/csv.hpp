#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/io/sheet.hpp"

namespace muster::io {

/// Splits decoded text as RFC 4180 says, but for allowing spaces around quotes.
Sheet split_csv(std::string_view text, char delimiter, std::size_t most_rows);

/// A line of comma-separated cells.
std::string csv_line(const std::vector<std::string>& cells);

/// Text that a spreadsheet would run as a formula gets an apostrophe in front, which unguarded() takes off again.
std::string guarded(const std::string& text);
std::string unguarded(const std::string& text);

/// A list in one cell is `a|b`, with a backslash before a bar or a backslash in a name.
std::string join_list(const std::vector<std::string>& names);
std::vector<std::string> split_list(std::string_view cell);

std::optional<bool> parse_flag(std::string_view cell);

/// Reads the numbers of one table, where "1,250" may be a little over one or over a thousand.
class NumberStyle {
public:
    explicit NumberStyle(char delimiter) : delimiter_(delimiter) {}

    /// Learns the table's decimal mark from a cell that shows it beyond doubt.
    void observe(std::string_view cell);
    /// Whether the cell's one mark could separate thousands, and the table does not show whether it does.
    [[nodiscard]] bool ambiguous(std::string_view cell) const;
    /// Takes either decimal mark, and groups of three digits.
    [[nodiscard]] std::optional<double> parse(std::string_view cell) const;

private:
    char delimiter_;
    bool saw_point_ = false, saw_comma_ = false;
};

}  // namespace muster::io
