#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "muster/instances/io/formula.hpp"
#include "muster/instances/io/number_format.hpp"
#include "muster/instances/io/workbook_parts.hpp"

namespace muster::io {

struct CellStyle {
    NumberFormat format;
    bool struck_out = false;
};

/// What the cells of all of a workbook's sheets rest on.
struct WorkbookSettings {
    std::map<std::string, std::string> sheet_paths;  ///< By the sheet's name in lower case.
    std::vector<std::string> strings;
    std::vector<CellStyle> styles;
    std::int64_t first_day = first_day_of_1900;
    bool uncalculated = false;  ///< Its writer left the formulas for a spreadsheet to calculate.
    bool exact = false;         ///< Muster wrote it, so every digit of a number is meant.
};

/// Reads a workbook's sheets as a spreadsheet would show them. A cell that has no value is no error yet, since its
/// column may be unused.
class Worksheets {
public:
    Worksheets(WorkbookParts& parts, const WorkbookSettings& settings) : parts_(parts), settings_(settings) {}

    Sheet read(const std::string& path);

private:
    struct StoredCell {
        std::optional<FormulaValue> value{};
        std::string fault{};    ///< Why the value is not known.
        std::string formula{};  ///< Only while the value is in doubt.
        const NumberFormat* format = nullptr;
        bool struck_out = false, calculating = false;
    };
    struct StoredSheet {
        std::map<Position, StoredCell> cells;
        std::vector<Area> merges;
        std::set<int> hidden_lines;
        std::vector<std::pair<std::size_t, std::size_t>> hidden_columns;
    };

    StoredSheet& stored(const std::string& path);
    void store_row(Element row, int line, StoredSheet& sheet, std::vector<Area>& unknown_arrays);
    [[nodiscard]] StoredCell stored_cell(Element element) const;
    void read_value(std::string_view type, Element element, StoredCell& cell) const;
    /// Calculates the cell's formula, if its value is in doubt.
    void settle(StoredCell& cell, StoredSheet& sheet);
    std::optional<std::vector<FormulaValue>> values_in(StoredSheet& sheet, const Area& area);
    [[nodiscard]] Cell shown(const StoredCell& cell) const;
    void merge(const Area& area, std::vector<Row>& rows);

    WorkbookParts& parts_;
    const WorkbookSettings& settings_;
    std::map<std::string, StoredSheet> sheets_;  ///< By path.
    int open_formulas_ = 0;
    std::size_t cells_referred_to_ = 0;
};

}  // namespace muster::io
