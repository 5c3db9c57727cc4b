#include "muster/instances/io/table_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "muster/instances/clock.hpp"
#include "muster/instances/io/tables.hpp"

namespace muster::io {
namespace {

/// The header is looked for in this many rows, and is told by this many of its cells.
constexpr std::size_t header_search = 30;
/// As many as a spreadsheet has.
constexpr std::size_t most_columns = 16'384;

/// The number in a cell, and the currency beside it.
std::pair<std::string, std::string> number_in(const Cell& cell, const Column& column) {
    return is_money(column.keys.back()) ? split_currency(cell.text) : std::pair(cell.text, std::string());
}

}  // namespace

JsonValue& member(JsonValue& object, std::string_view key, JsonValue::Kind kind) {
    for (JsonValue& child : object.children) {
        if (child.key == key) return child;
    }
    return object.children.emplace_back(JsonValue{.kind = kind, .key = std::string(key), .line = object.line});
}

bool TableReader::open(std::string_view text) {
    delimiter_ = ',';
    std::ptrdiff_t most = 0;
    for (const char delimiter : {',', ';', '\t', '|'}) {
        const std::ptrdiff_t known = find_header(split_csv(text, delimiter, header_search)).second;
        if (known > std::exchange(most, std::max(most, known))) delimiter_ = delimiter;
    }
    return open(split_csv(text, delimiter_, std::numeric_limits<std::size_t>::max()));
}

bool TableReader::open(Sheet sheet) {
    if (!sheet.fault.empty()) return fail(sheet.fault_line, sheet.fault);
    const auto [header, known] = find_header(sheet);
    if (known == 0) {
        std::vector<std::string> wanted;
        for (const Column& column : known_.patterns()) {
            if (column.required) wanted.push_back(column.header());
        }
        return fail(0, "no header found; one of the first rows must name the columns " + joined(wanted, ", "));
    }
    rows_ = std::move(sheet.rows);
    if (!read_header(rows_[header])) return false;
    for (std::size_t at = 0; at < header; ++at) check_title(rows_[at]);
    rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(header) + 1);
    style_ = NumberStyle(delimiter_);
    for (const Row& row : rows_) {
        for (const Cell& cell : row.cells) {
            const Column* column = column_of(cell);
            if (column != nullptr && column->type == CellType::number && !cell.is_number)
                style_.observe(number_in(cell, *column).first);
        }
    }
    if (!check_widths()) return false;
    std::erase_if(rows_, [&](const Row& row) {
        return std::ranges::none_of(row.cells, [&](const Cell& cell) { return column_of(cell) != nullptr; });
    });
    return true;
}

std::string TableReader::text_in(const Row& row, std::string_view header) const {
    for (const Cell& cell : row.cells) {
        const Column* column = column_of(cell);
        if (column != nullptr && column->keys[0] == header) return text_of(cell);
    }
    return "";
}

JsonValue TableReader::record(const Row& row, const Path& path) {
    JsonValue object{.kind = JsonValue::Kind::object, .line = row.line};
    const Column* refused_lot = nullptr;
    for (const Cell& cell : row.cells) {
        const Column* column = column_of(cell);
        if (column == nullptr || column->keys[0] == owner_column) continue;
        if (column->type == CellType::lot && parse_flag(cell.text) == false) {
            refused_lot = column;
        } else {
            store(cell, *column, object, path);
        }
    }
    if (refused_lot != nullptr && object.find(refused_lot->keys[0]) != nullptr) {
        faults_.add(Place{file_, row.line, refused_lot->header()}, "says there is no lot, but the row describes one");
    }
    return object;
}

bool TableReader::fail(int line, const std::string& cause) {
    faults_.add(Place{file_, line}, cause);
    return false;
}

std::pair<std::size_t, std::ptrdiff_t> TableReader::find_header(const Sheet& sheet) const {
    std::pair<std::size_t, std::ptrdiff_t> best;
    for (std::size_t at = 0; at < std::min(sheet.rows.size(), header_search); ++at) {
        const std::vector<Cell>& cells = sheet.rows[at].cells;
        const auto end = cells.begin() + static_cast<std::ptrdiff_t>(std::min(cells.size(), header_search));
        const auto known =
            std::count_if(cells.begin(), end, [&](const Cell& cell) { return known_.find(cell.text).has_value(); });
        if (known > best.second) best = {at, known};
    }
    return best;
}

bool TableReader::read_header(const Row& row) {
    if (row.width > most_columns) return fail(row.line, fmt::format("more columns than the limit of {}", most_columns));
    width_ = row.width;
    std::set<std::string> seen;
    for (const Cell& cell : row.cells) {
        std::optional<Column> column = known_.find(cell.text);
        if (!column) {
            judge_unknown(cell, row.line);
        } else if (!seen.insert(column->header()).second) {
            fail(row.line, "duplicate column " + in_quotes(cell.text));
            column.reset();
        }
        if (column && column->type == CellType::number)
            units_.note(table_, column->keys.back(), column->unit, {file_, row.line, cell.text});
        columns_[cell.column] = column;
    }
    bool complete = true;
    for (const Column& column : known_.patterns()) {
        if (!column.required) continue;
        ++required_count_;
        if (!seen.contains(column.header()))
            complete = fail(row.line, "the column " + in_quotes(column.header()) + " is missing");
    }
    return complete;
}

/// A column that is near a known one may be a slip, and ignoring it would change the instance.
void TableReader::judge_unknown(const Cell& header, int line) {
    const std::string name = lower_case(split_unit(header.text).first);
    std::vector<std::string> headers;
    for (const Column& column : known_.patterns()) headers.push_back(column.header());
    std::string hint = suggestion(name, {headers.begin(), headers.end()});
    for (const Column& column : known_.patterns()) {
        const std::string& key = column.keys[0];
        const std::string stem = key.substr(0, key.find('_'));
        const bool holds_stem = stem.size() > 4 && key != "notes" && name.find(stem) != std::string::npos;
        const bool near_key = column.keys.size() > 1 && !suggestion(name.substr(0, name.find('.')), {key}).empty();
        if (hint.empty() && (holds_stem || near_key)) hint = "; did you mean " + in_quotes(column.header()) + "?";
    }
    if (!hint.empty()) {
        fail(line, "unknown column " + in_quotes(header.text) + hint);
    } else if (decoding_.warn) {
        decoding_.warn(fmt::format("{}:{}: the column {} is unknown, and is left out; free text goes under \"notes\"",
                                   file_, line, in_quotes(header.text)));
    }
}

/// Sorting a sheet can move its header down among the data, which must not then pass for a title.
void TableReader::check_title(const Row& row) {
    if (row.width >= width_ && row.cells.size() >= required_count_)
        fail(row.line, "this row looks like data, but is above the header");
}

/// A delimiter inside an unquoted cell shifts the rest of its row. Empty cells at the end of every row are
/// harmless.
bool TableReader::check_widths() {
    const bool even =
        std::all_of(rows_.begin(), rows_.end(), [&](const Row& row) { return row.width == rows_[0].width; });
    bool sound = true;
    for (const Row& row : rows_) {
        const auto stray = std::find_if(row.cells.begin(), row.cells.end(),
                                        [&](const Cell& cell) { return !columns_.contains(cell.column); });
        if (row.width > width_ && (!even || stray != row.cells.end())) {
            sound = fail(row.line, fmt::format("{} cells under a header of {}; put a cell that holds a '{}' in quotes",
                                               row.width, width_, delimiter_));
        } else if (stray != row.cells.end()) {
            sound = fail(row.line, fmt::format("{} is in column {}, which has no header", in_quotes(stray->text),
                                               stray->column + 1));
        }
    }
    return sound;
}

const Column* TableReader::column_of(const Cell& cell) const {
    const auto found = columns_.find(cell.column);
    return found != columns_.end() && found->second ? &*found->second : nullptr;
}

std::string TableReader::text_of(const Cell& cell) const { return delimiter_ == 0 ? cell.text : unguarded(cell.text); }

/// A cell that is not of its column's type is stored as text, for from_document() to report.
void TableReader::store(const Cell& cell, const Column& column, JsonValue& object, Path path) {
    JsonValue* value = &object;
    for (const std::string& key : column.keys) {
        value = &member(*value, key, JsonValue::Kind::object);
        path = path / key;
    }
    const auto refuse = [&](const std::string& cause) {
        faults_.add(path, {file_, object.line, column.header()}, cause);
    };
    if (column.type == CellType::lot) {
        if (!parse_flag(cell.text))
            refuse("expected true or false, found " + in_quotes(cell.text) +
                   "; a limit goes in a column parking.GROUP");
        return;
    }
    value->kind = JsonValue::Kind::text;
    value->text = text_of(cell);
    if (column.type == CellType::list) {
        value->kind = JsonValue::Kind::list;
        for (const std::string& name : split_list(value->text)) {
            value->children.push_back({.kind = JsonValue::Kind::text, .text = name, .line = object.line});
        }
    } else if (const auto flag = column.type == CellType::flag ? parse_flag(cell.text) : std::nullopt) {
        value->kind = JsonValue::Kind::boolean;
        value->boolean = *flag;

    } else if (column.type == CellType::number) {
        const auto [written, currency] = number_in(cell, column);
        const auto number = (cell.is_number ? NumberStyle(',') : style_).parse(written);
        if (!number) return;
        value->kind = JsonValue::Kind::number;
        value->number = *number;
        if (!currency.empty()) units_.note(table_, column.keys.back(), currency, {file_, object.line, column.header()});
        if (!cell.is_number && style_.ambiguous(written)) {
            refuse(in_quotes(cell.text) +
                   " could be a decimal or thousands; use one decimal mark in the table, and no thousands mark");
        }
    } else if (column.keys[0] == "period_length") {
        if (!parse_duration(value->text) && !column.unit.empty()) value->text += ' ' + column.unit;
        if (parse_duration(value->text))
            units_.note(table_, column.keys[0], value->text, {file_, object.line, column.header()});
    }
}

}  // namespace muster::io
