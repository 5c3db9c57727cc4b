#include "muster/instances/io/worksheets.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <span>

#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// Past these, a formula is not calculated. They bound the stack and the work that a workbook can ask for.
constexpr int most_open_formulas = 32;
constexpr std::size_t most_cells_referred_to = 20'000'000;

constexpr std::string_view no_stored_value =
    "holds a formula with no stored value; open the workbook in a spreadsheet, recalculate it and save it";
constexpr std::string_view placeholder_value =
    "holds a formula that was never calculated; open the workbook in a spreadsheet, recalculate it and save it";

bool is_hidden(Element row_or_column, const char* size) {
    return row_or_column.attribute("hidden").as_bool() || row_or_column.attribute(size).as_double(1) == 0;
}

}  // namespace

Sheet Worksheets::read(const std::string& path) {
    StoredSheet& source = stored(path);
    Sheet sheet{.hidden_columns = source.hidden_columns};
    std::size_t width = 0;
    for (auto& [position, each] : source.cells) {
        settle(each, source);
        Cell cell = shown(each);
        if (cell.text.empty()) continue;
        cell.column = position.column;
        width = std::max(width, cell.column + 1);
        if (sheet.rows.empty() || sheet.rows.back().line != position.line)
            sheet.rows.push_back({.line = position.line, .hidden = source.hidden_lines.contains(position.line)});
        sheet.rows.back().struck_out |= each.struck_out;
        sheet.rows.back().cells.push_back(std::move(cell));
    }
    for (Row& row : sheet.rows) row.width = width;
    for (const Area& area : source.merges) merge(area, sheet.rows);
    return sheet;
}

Worksheets::StoredSheet& Worksheets::stored(const std::string& path) {
    const auto [entry, is_new] = sheets_.try_emplace(path);
    StoredSheet& sheet = entry->second;
    if (!is_new) return sheet;
    pugi::xml_document document;
    const Element top = parts_.load(path, document);
    std::vector<Area> unknown_arrays;
    int line = 0;
    for (const Element row : children_of(child_of(top, "sheetData"), "row")) {
        line = std::clamp(row.attribute("r").as_int(line + 1), 0, std::numeric_limits<int>::max() - 1);
        store_row(row, line, sheet, unknown_arrays);
    }
    // Only the first cell of an array holds its formula, but none of them holds a value.
    for (const Area& area : unknown_arrays) {
        for (auto at = sheet.cells.lower_bound(area.first); at != sheet.cells.end() && at->first <= area.last; ++at) {
            parts_.count_cell(0);
            if (at->first.column >= area.first.column && at->first.column <= area.last.column)
                at->second = {.fault = std::string(placeholder_value)};
        }
    }
    for (const Element range : children_of(child_of(top, "mergeCells"), "mergeCell")) {
        if (const std::optional<Area> area = parse_area(range.attribute("ref").value())) sheet.merges.push_back(*area);
    }
    for (const Element columns : children_of(child_of(top, "cols"), "col")) {
        if (is_hidden(columns, "width"))
            sheet.hidden_columns.emplace_back(columns.attribute("min").as_uint() - 1,
                                              columns.attribute("max").as_uint() - 1);
    }
    return sheet;
}

void Worksheets::store_row(Element row, int line, StoredSheet& sheet, std::vector<Area>& unknown_arrays) {
    if (is_hidden(row, "ht")) sheet.hidden_lines.insert(line);
    std::size_t column = 0;
    for (const Element element : children_of(row, "c")) {
        if (const std::optional<Area> place = parse_area(element.attribute("r").value())) column = place->first.column;
        const Position position{line, column++};
        StoredCell cell = stored_cell(element);
        if (!cell.value && cell.fault.empty()) continue;
        const Element formula = child_of(element, "f");
        if (!cell.formula.empty() && !cell.fault.empty() &&
            formula.attribute("t").value() == std::string_view("array")) {
            if (const auto area = parse_area(formula.attribute("ref").value()); area && area->first != area->last)
                unknown_arrays.push_back(*area);
        }
        const std::string* text = cell.value ? std::get_if<std::string>(&*cell.value) : nullptr;
        parts_.count_cell(text != nullptr ? text->size() : 1);
        sheet.cells[position] = std::move(cell);
    }
}

Worksheets::StoredCell Worksheets::stored_cell(Element element) const {
    static const CellStyle plain;
    const unsigned index = element.attribute("s").as_uint();
    const CellStyle& style = index < settings_.styles.size() ? settings_.styles[index] : plain;
    StoredCell cell{.format = &style.format, .struck_out = style.struck_out};
    const std::string_view type = element.attribute("t").as_string("n");
    read_value(type, element, cell);
    const Element formula = child_of(element, "f");
    if (formula.empty() || !cell.fault.empty()) return cell;
    // A program that cannot calculate stores nothing, or 0 or empty text in the value's place. A spreadsheet may keep
    // that 0 when it saves the workbook again.
    const bool zero = cell.value == FormulaValue(0.0) || (type == "str" && cell.value == FormulaValue("0"));
    if (!cell.value && type != "str") {
        cell.fault = no_stored_value;
    } else if (settings_.uncalculated && (zero || !cell.value)) {
        cell.fault = placeholder_value;
    }
    if (zero || !cell.fault.empty()) cell.formula = formula.child_value();
    return cell;
}

void Worksheets::read_value(std::string_view type, Element element, StoredCell& cell) const {
    const pugi::xml_text value = child_of(element, "v").text();
    std::string text = type == "inlineStr" ? rich_text(child_of(element, "is")) : std::string(trim(value.get()));
    if (type == "e") {
        cell.fault = "holds the error " + in_quotes(text);
    } else if (text.empty()) {
        return;
    } else if (type == "s" && value.as_ullong() >= settings_.strings.size()) {
        cell.fault = "refers to text that is missing";
    } else if (type == "n") {
        double number = 0;
        const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
        cell.value = number;
        if (error != std::errc() || end != text.data() + text.size())
            cell.fault = "is marked as a number, but holds " + in_quotes(text);
    } else if (const auto iso = type == "d" ? parse_iso_value(text, *cell.format, settings_.first_day) : std::nullopt) {
        cell.value = iso->days;
        cell.format = iso->format;
    } else {
        if (type == "s") text = settings_.strings[value.as_ullong()];
        if (type == "b") text = value.as_bool() ? "true" : "false";
        if (!is_utf8(text)) cell.fault = "is not valid text";
        cell.value = std::move(text);
    }
}

void Worksheets::settle(StoredCell& cell, StoredSheet& sheet) {
    if (cell.formula.empty() || open_formulas_ == most_open_formulas) return;
    const std::string formula = std::exchange(cell.formula, "");
    cell.calculating = true;
    ++open_formulas_;
    const auto value = calculate(formula, [&](const std::string& name, const Area& area) {
        if (name.empty()) return values_in(sheet, area);
        const auto path = settings_.sheet_paths.find(lower_case(name));
        return path == settings_.sheet_paths.end() ? std::nullopt : values_in(stored(path->second), area);
    });
    --open_formulas_;
    cell.calculating = false;
    if (!value) return;
    if (const std::string* text = std::get_if<std::string>(&*value)) {
        if (!is_utf8(*text)) return;
        parts_.count_cell(text->size());
    }
    cell.value = value;
    cell.fault.clear();
}

std::optional<std::vector<FormulaValue>> Worksheets::values_in(StoredSheet& sheet, const Area& area) {
    std::vector<FormulaValue> values;
    for (auto at = sheet.cells.lower_bound(area.first); at != sheet.cells.end() && at->first <= area.last; ++at) {
        auto& [position, cell] = *at;
        if (++cells_referred_to_ > most_cells_referred_to) return std::nullopt;
        if (position.column < area.first.column || position.column > area.last.column) continue;
        settle(cell, sheet);
        if (cell.calculating || !cell.formula.empty() || !cell.fault.empty() || !cell.value) return std::nullopt;
        if (const std::string* text = std::get_if<std::string>(&*cell.value)) cells_referred_to_ += text->size() / 16;
        values.push_back(*cell.value);
    }
    return values;
}

Cell Worksheets::shown(const StoredCell& cell) const {
    if (!cell.fault.empty() || !cell.value) return {0, cell.fault, Cell::Kind::fault};
    if (const std::string* text = std::get_if<std::string>(&*cell.value)) return {0, std::string(trim(*text))};
    const double number = std::get<double>(*cell.value);
    return shown_cell(settings_.exact ? number : without_noise(number), *cell.format, settings_.first_day);
}

/// Merged cells all show the value of the first, whatever the others store.
void Worksheets::merge(const Area& area, std::vector<Row>& rows) {
    std::optional<Cell> first;
    const std::span<Row> merged(std::ranges::lower_bound(rows, area.first.line, {}, &Row::line),
                                std::ranges::upper_bound(rows, area.last.line, {}, &Row::line));
    for (Row& row : merged) {
        parts_.count_cell(row.cells.size());
        const auto begin = std::ranges::lower_bound(row.cells, area.first.column, {}, &Cell::column);
        const auto end = std::ranges::upper_bound(row.cells, area.last.column, {}, &Cell::column);
        if (begin != end && Position{row.line, begin->column} == area.first) first = *begin;
        std::vector<Cell> copies;
        for (std::size_t column = area.first.column; first && column <= area.last.column && column < row.width;
             ++column) {
            parts_.count_cell(first->text.size());
            Cell& copy = copies.emplace_back(*first);
            copy.column = column;
            if (Position{row.line, column} != area.first) copy.source = area.first;
        }
        row.cells.insert(row.cells.erase(begin, end), copies.begin(), copies.end());
    }
}

}  // namespace muster::io
