#include <algorithm>
#include <set>

#include "muster/instances/io/closures.hpp"
#include "muster/instances/io/columns.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/io/document.hpp"
#include "muster/instances/io/tables.hpp"

namespace muster::io {
namespace {

using Kind = JsonValue::Kind;

const JsonValue* value_in(const JsonValue& record, const Column& column) {
    const JsonValue* value = &record;
    for (const std::string& key : column.keys) {
        if (value != nullptr) value = value->find(key);
    }
    return value;
}

JsonValue cell_of(const JsonValue* value) {
    if (value == nullptr) return {};
    // A parking lot, whose limits have columns of their own.
    if (value->kind == Kind::object) return {.kind = Kind::boolean, .boolean = true};
    if (value->kind != Kind::list) return *value;
    std::vector<std::string> names;
    for (const JsonValue& entry : value->children) {
        const auto end = [&](std::size_t at) { return static_cast<Period>(entry.children[at].number); };
        names.push_back(entry.kind == Kind::list ? closure_text({end(0), end(1)}) : entry.text);
    }
    return {.kind = Kind::text, .text = join_list(names)};
}

/// A pattern such as `capacity.GROUP` once for each name that the records use there.
std::vector<Column> fill_in(const Column& pattern, const std::vector<JsonValue>& records) {
    if (pattern.keys.size() == 1 || pattern.keys[1] == "notes") return {pattern};
    std::set<std::string> names;
    for (const JsonValue& record : records) {
        if (const JsonValue* table = record.find(pattern.keys[0])) {
            for (const JsonValue& entry : table->children) names.insert(entry.key);
        }
    }
    names.erase("notes");
    std::vector<Column> columns;
    for (const std::string& name : names) columns.emplace_back(pattern).keys[1] = name;
    return columns;
}

/// Whether a column is written only if it is in use. The others make a table a form to fill in.
bool is_rare(const Column& column) {
    const std::string& key = column.keys[0];
    return column.keys.size() > 1 || key == "lat" || key == "lon" || key == "start" || key == "period_length" ||
           key == "closed_during" || key == "drop_cost";
}

Grid grid_of(std::string_view table, const std::vector<JsonValue>& records) {
    const Columns known(table);
    Grid grid(1 + records.size());
    for (const Column& pattern : known.patterns()) {
        for (const Column& column : fill_in(pattern, records)) {
            const auto uses = [&](const JsonValue& record) { return value_in(record, column) != nullptr; };
            if (is_rare(column) && std::none_of(records.begin(), records.end(), uses)) continue;
            grid[0].push_back({.kind = Kind::text, .text = column.header()});
            for (std::size_t at = 0; at < records.size(); ++at)
                grid[at + 1].push_back(cell_of(value_in(records[at], column)));
        }
    }
    return grid;
}

std::string csv_of(const Grid& grid) {
    std::string text;
    for (const std::vector<JsonValue>& row : grid) {
        std::vector<std::string> cells(row.size());
        for (std::size_t at = 0; at < row.size(); ++at) {
            if (row[at].kind != Kind::null)
                cells[at] = row[at].kind == Kind::text ? guarded(row[at].text) : to_json(row[at]);
        }
        text += csv_line(cells);
    }
    // Without a byte-order mark, Excel takes UTF-8 for the local code page.
    const bool ascii = std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; });
    return ascii ? text : "\xEF\xBB\xBF" + text;
}

std::vector<JsonValue> records_of(const JsonValue& document, std::string_view table) {
    if (table == "instance") return {document};
    if (table != "items") {
        const JsonValue* list = document.find(table);
        return list == nullptr ? std::vector<JsonValue>() : list->children;
    }
    std::vector<JsonValue> items;
    for (const JsonValue& component : document.find("components")->children) {
        const JsonValue owner{.kind = Kind::text, .text = component.find("id")->text, .key = std::string(owner_column)};
        for (const JsonValue& item : component.find("items")->children)
            items.emplace_back(item).children.push_back(owner);
    }
    return items;
}

}  // namespace

std::vector<Grid> to_grids(const Instance& instance, const WrittenDates& dates) {
    const JsonValue document = to_document(instance, dates);
    std::vector<Grid> grids;
    grids.reserve(table_names.size());
    for (const std::string_view table : table_names) grids.push_back(grid_of(table, records_of(document, table)));
    return grids;
}

Tables to_tables(const Instance& instance, const WrittenDates& dates) {
    Tables tables;
    for (const Grid& grid : to_grids(instance, dates)) {
        const std::string table(table_names.at(tables.size()));
        tables[table] = {table + ".csv", csv_of(grid)};
    }
    return tables;
}

}  // namespace muster::io
