#include <algorithm>
#include <set>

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

std::string cell_of(const JsonValue* value) {
    if (value == nullptr) return "";
    if (value->kind == Kind::object) return "true";  // A parking lot, whose limits have columns of their own.
    if (value->kind == Kind::text) return guarded(value->text);
    if (value->kind != Kind::list) return to_json(*value);
    std::vector<std::string> names;
    for (const JsonValue& name : value->children) names.push_back(name.text);
    return guarded(join_list(names));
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

/// Has every plain column, so that it serves as a form to fill in, and the dotted columns that are in use.
TableFile table_file(std::string_view table, const std::vector<JsonValue>& records) {
    const Columns known(table);
    std::vector<Column> columns;
    std::vector<std::string> cells;
    for (const Column& pattern : known.patterns()) {
        for (const Column& column : fill_in(pattern, records)) {
            const auto uses = [&](const JsonValue& record) { return value_in(record, column) != nullptr; };
            if (column.keys.size() > 1 && std::none_of(records.begin(), records.end(), uses)) continue;
            columns.push_back(column);
            cells.push_back(column.header());
        }
    }
    std::string text = csv_line(cells);
    for (const JsonValue& record : records) {
        for (std::size_t at = 0; at < columns.size(); ++at) cells[at] = cell_of(value_in(record, columns[at]));
        text += csv_line(cells);
    }
    // Without a byte-order mark, Excel takes UTF-8 for the local code page.
    const bool ascii = std::all_of(text.begin(), text.end(), [](unsigned char byte) { return byte < 0x80; });
    return {std::string(table) + ".csv", ascii ? text : "\xEF\xBB\xBF" + text};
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

Tables to_tables(const Instance& instance) {
    const JsonValue document = to_document(instance);
    Tables tables;
    for (const std::string_view table : table_names)
        tables.emplace(table, table_file(table, records_of(document, table)));
    return tables;
}

}  // namespace muster::io
