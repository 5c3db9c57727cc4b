#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/dated_periods.hpp"
#include "muster/instances/io/number_format.hpp"
#include "muster/instances/io/table_reader.hpp"
#include "muster/instances/io/tables.hpp"

namespace muster::io {
namespace {

/// What a spreadsheet saves in a CSV file for a formula that failed.
constexpr std::array<std::string_view, 7> error_texts{"#N/A",    "#REF!", "#VALUE!", "#NAME?",
                                                      "#DIV/0!", "#NUM!", "#NULL!"};

/// The number in a cell, and the currency beside it.
std::pair<std::string, std::string> number_in(const Cell& cell, const Column& column) {
    return is_money(column.field()) ? split_currency(cell.text) : std::pair(cell.text, std::string());
}

/// The whole number that a calculation just missed. Periods are often a difference of dates, which is good to about a
/// microsecond; a count is whole if a cell of ordinary width shows it so.
double as_meant(double number, NumberKind kind) {
    const double whole = std::round(number);
    const double tolerance = kind == NumberKind::periods ? 2e-6 : std::max(1e-10 * whole, limits::least_magnitude);
    return kind != NumberKind::any && std::abs(number - whole) < tolerance ? whole : number;
}

/// Whether a period beyond the horizon is what a spreadsheet stores for a date near the start.
bool is_bare_date(double number, const TableContext& context) {
    if (!context.clock || number < context.horizon) return false;
    const std::int64_t start_day = context.clock->start / seconds_per_day - first_day_of_1900;
    return std::abs(number - static_cast<double>(start_day)) < 366;
}

}  // namespace

JsonValue& member(JsonValue& object, std::string_view key, JsonValue::Kind kind) {
    for (JsonValue& child : object.children) {
        if (child.key == key) return child;
    }
    return object.children.emplace_back(JsonValue{.kind = kind, .key = std::string(key), .line = object.line});
}

std::string TableReader::text_in(const Row& row, std::string_view header) const {
    for (const Cell& cell : row.cells) {
        const Column* column = column_at(cell.column);
        if (column != nullptr && column->keys[0] == header) return text_of(cell);
    }
    return "";
}

JsonValue TableReader::record(const Row& row, const Path& path) {
    JsonValue object{.kind = JsonValue::Kind::object, .line = row.line};
    const Column* refused_lot = nullptr;
    for (const Cell& cell : row.cells) {
        const Column* column = column_at(cell.column);
        if (column == nullptr || column->keys[0] == owner_column) continue;
        if (column->type == CellType::lot && parse_flag(cell.text) == false) {
            refused_lot = column;
        } else {
            store(cell, *column, object, path);
        }
    }
    if (refused_lot != nullptr && object.find(refused_lot->keys[0]) != nullptr)
        context_.faults.add(Place{file_, row.line, refused_lot->header()},
                            "says there is no lot, but the row describes one");
    return object;
}

std::string TableReader::text_of(const Cell& cell) const { return delimiter_ == 0 ? cell.text : unguarded(cell.text); }

void TableReader::learn_decimal_mark() {
    style_ = NumberStyle(delimiter_);
    for (const Row& row : rows_) {
        for (const Cell& cell : row.cells) {
            const Column* column = column_at(cell.column);
            if (column != nullptr && column->type == CellType::number && !cell.is_number())
                style_.observe(number_in(cell, *column).first);
        }
    }
}

std::optional<double> TableReader::number_of(const Cell& cell, const Column& column) const {
    return (cell.is_number() ? NumberStyle(',') : style_).parse(number_in(cell, column).first);
}

/// A cell that is not of its column's type is stored as text, for from_document() to report.
void TableReader::store(const Cell& cell, const Column& column, JsonValue& object, Path path) {
    JsonValue* value = &object;
    for (const std::string& key : column.keys) {
        value = &member(*value, key, JsonValue::Kind::object);
        path = path / key;
    }
    const Place place{file_, object.line, column.header()};
    if (column.type == CellType::lot) {
        if (!parse_flag(cell.text))
            context_.faults.add(
                path, place,
                "expected true or false, found " + in_quotes(cell.text) + "; a limit goes in a column parking.GROUP");
        return;
    }
    value->kind = JsonValue::Kind::text;
    value->text = text_of(cell);
    if (column.type == CellType::list) {
        value->kind = JsonValue::Kind::list;
        for (const std::string& name : split_list(value->text))
            value->children.push_back({.kind = JsonValue::Kind::text, .text = name, .line = object.line});
    } else if (const auto flag = column.type == CellType::flag ? parse_flag(cell.text) : std::nullopt) {
        value->kind = JsonValue::Kind::boolean;
        value->boolean = *flag;
    } else if (column.type == CellType::number) {
        const bool is_time = cell.kind == Cell::Kind::time || cell.kind == Cell::Kind::elapsed;
        const std::string cause =
            is_time ? store_time(cell, column, *value) : store_number(cell, column, place, *value);
        if (!cause.empty()) context_.faults.add(path, place, cause);
    } else if (column.keys[0] == "period_length") {
        if (!parse_duration(value->text)) {
            const std::string& unit = cell.unit.empty() ? column.remark : cell.unit;
            if (!unit.empty()) value->text += ' ' + unit;
        }
        if (const auto seconds = parse_duration(value->text)) note_unit(column, duration_text(*seconds), place);
    } else if (column.type == CellType::text && column.keys.back() != notes_key &&
               std::ranges::count(error_texts, cell.text) > 0) {
        warn_once(place, in_quotes(cell.text) + " looks like a spreadsheet's error, but is read as a name", "error");
    }
}

std::string TableReader::store_number(const Cell& cell, const Column& column, const Place& place, JsonValue& value) {
    const std::optional<double> number = number_of(cell, column);
    if (!number) {
        const std::string remark = lower_case(column.remark);
        const bool in_minutes = remark.starts_with('m') && remark.find(":s") != std::string::npos;
        return in_minutes ? "minutes and seconds cannot be read; write a time as h:mm:ss" : "";
    }
    value.kind = JsonValue::Kind::number;
    value.number = as_meant(*number, column.number);
    const auto [written, currency] = number_in(cell, column);
    if (!currency.empty()) note_unit(column, currency, place);
    // A currency's sign often comes with a spreadsheet's button, whatever the money is.
    if (!cell.unit.empty() && !said_.contains({place.field, "unit " + cell.unit}) && is_unit(cell.unit))
        note_unit(column, cell.unit, place, !split_currency(cell.unit).first.empty());
    if (cell.kind == Cell::Kind::scaled)
        warn_once(place, "is shown as a percentage or in thousands, but counts as the " + cell.text + " that it holds",
                  "scaled");
    if (column.dated != Dated::no && is_bare_date(*number, context_))
        return cell.text + " is far beyond the horizon, and looks like a date that has lost its format";
    if (!cell.is_number() && style_.ambiguous(written))
        return in_quotes(cell.text) +
               " could be a decimal or thousands; use one decimal mark in the table, and no thousands mark";
    return "";
}

/// Only a cell's format tells a time of day from a length of time.
std::string TableReader::store_time(const Cell& cell, const Column& column, JsonValue& value) const {
    const std::optional<std::int64_t> seconds = parse_elapsed(cell.text);
    if (column.number != NumberKind::periods || !seconds) return "";
    const bool dated = column.dated != Dated::no;
    if (cell.kind == Cell::Kind::time) {
        // 24:00 is the end of a day.
        if (*seconds < seconds_per_day || (dated && *seconds == seconds_per_day)) return "";
        return fmt::format("holds {}, but its format hides the whole days; format it as a number or as [h]:mm",
                           cell.text);
    }
    if (!dated) return "";
    value.text = duration_text(*seconds);
    if (*seconds == 0 || *seconds >= seconds_per_day || !context_.clock || context_.clock->start % seconds_per_day == 0)
        return "";
    return fmt::format("{} could be a time of day or the time since the start; write a date with it, or {}",
                       in_quotes(cell.text), in_quotes(value.text));
}

void TableReader::note_unit(const Column& column, const std::string& unit, const Place& place, bool firm) {
    if (said_.emplace(place.field, "unit " + unit).second)
        context_.units.note(table_, column.field(), unit, place, firm);
}

}  // namespace muster::io
