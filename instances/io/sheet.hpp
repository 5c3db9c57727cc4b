#pragma once

#include <compare>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace muster::io {

/// As many as a spreadsheet has.
inline constexpr std::size_t most_columns = 16'384;
inline constexpr int most_lines = 1'048'576;

/// `B7` is line 7 and column 1.
struct Position {
    int line = 0;
    std::size_t column = 0;

    auto operator<=>(const Position&) const = default;  // NOLINT(modernize-use-nullptr): a false alarm.
};

/// A cell of a CSV file or a workbook. Only a workbook knows more of it than its text.
struct Cell {
    enum class Kind {
        text,
        number,   ///< The text is as C writes it.
        scaled,   ///< A number that is shown as a percentage or in thousands.
        time,     ///< `H:MM:SS`, shown as a time of day and so without its whole days.
        elapsed,  ///< `H:MM:SS`, shown as a length of time.
        fault,    ///< It has no value, and the text says why.
    };

    std::size_t column = 0;
    std::string text;  ///< Trimmed, and never empty.
    Kind kind = Kind::text;
    std::string unit{};                ///< What its format writes beside a number.
    std::optional<Position> source{};  ///< The first of the merged cells, if this is another of them.

    [[nodiscard]] bool is_number() const { return kind == Kind::number || kind == Kind::scaled; }
    [[nodiscard]] bool is_merged_across() const { return source && source->column != column; }
};

struct Row {
    int line = 0;
    std::size_t width = 0;  ///< Counts the empty cells too.
    std::vector<Cell> cells{};
    bool hidden = false, struck_out = false;
};

/// The rows that are not empty, up to the first fault of syntax.
struct Sheet {
    std::vector<Row> rows{};
    std::string fault{};
    int fault_line = 0;
    std::vector<std::pair<std::size_t, std::size_t>> hidden_columns{};  ///< The first and last of each run.
};

}  // namespace muster::io
