#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "muster/instances/io/sheet.hpp"

namespace muster::io {

/// A rectangle of cells, both corners included.
struct Area {
    Position first, last;
};

/// From `B7`, `$B$7` or `B7:C9`.
std::optional<Area> parse_area(std::string_view text);

using FormulaValue = std::variant<double, std::string>;

/// The values of an area's cells that are not empty, or nothing if one is unknown. The sheet's name is empty for the
/// formula's own.
using AreaReader = std::function<std::optional<std::vector<FormulaValue>>(const std::string& sheet, const Area& area)>;

/// Works out a plain formula, for workbooks from programs that write formulas but cannot calculate them. It knows
/// numbers, text, references, arithmetic, comparisons of numbers, and the functions that docs/formats.md lists. Nothing
/// for any other formula, and where a spreadsheet would show an error or would turn text into a number. A truth value
/// is the text `true` or `false`.
std::optional<FormulaValue> calculate(std::string_view formula, const AreaReader& read_area);

}  // namespace muster::io
