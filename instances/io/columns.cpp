#include "muster/instances/io/columns.hpp"

#include "muster/instances/io/fields.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/units.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

template <class Type, class... Choices>
constexpr bool is_one_of = (std::is_same_v<Type, Choices> || ...);

template <Record Type>
std::vector<Column> columns_of();

/// None for a list of records, which is a table of its own.
template <class Member>
std::vector<Column> columns_for(const Field& field) {
    const std::string name(field.name);
    const Column notes{{name, std::string(notes_key)}};
    const Column limit{{name, "GROUP"}, CellType::number};
    if constexpr (std::is_same_v<Member, std::string> || Keyword<Member>) {
        return {{{name}, CellType::text, field.required}};
    } else if constexpr (is_one_of<Member, double, std::optional<double>, Period, std::optional<Period>>) {
        return {{{name}, CellType::number, field.required}};
    } else if constexpr (is_one_of<Member, bool, std::optional<bool>>) {
        return {{{name}, CellType::flag}};
    } else if constexpr (std::is_same_v<Member, std::vector<std::string>>) {
        return {{{name}, CellType::list}};
    } else if constexpr (std::is_same_v<Member, GroupLimits>) {
        return {limit, notes};
    } else if constexpr (std::is_same_v<Member, std::optional<GroupLimits>>) {
        return {{{name}, CellType::lot}, limit, notes};
    } else if constexpr (std::is_same_v<Member, ByName<PerAssetRecord>>) {
        std::vector<Column> columns = columns_of<PerAssetRecord>();
        for (Column& column : columns) column.keys.insert(column.keys.begin(), {name, "ASSET"});
        columns.push_back(notes);
        return columns;
    } else {
        return {};
    }
}

template <Record Type>
std::vector<Column> columns_of() {
    Type record;
    std::vector<Column> columns;
    for (const Field& field : fields_of(record)) {
        const auto more =
            std::visit([&]<class Member>(Member* /*member*/) { return columns_for<Member>(field); }, field.member);
        columns.insert(columns.end(), more.begin(), more.end());
    }
    return columns;
}

std::vector<Column> after(std::string_view required, std::vector<Column> columns) {
    columns.insert(columns.begin(), Column{{std::string(required)}, CellType::text, true});
    return columns;
}

std::vector<Column> columns_of_table(std::string_view table) {
    if (table == "instance") return after("format", columns_of<Instance>());
    if (table == "nodes") return columns_of<NodeRecord>();
    if (table == "arcs") {
        std::vector<Column> columns = columns_of<ArcRecord>();
        columns.front().required = false;  // The reader can make up ids.
        return columns;
    }
    if (table == "assets") return columns_of<AssetRecord>();
    if (table == "components") return columns_of<ComponentRecord>();
    if (table == "items") return after(owner_column, columns_of<ItemRecord>());
    return columns_of<PrecedenceRecord>();
}

/// A name in the middle may hold dots itself, so the fixed keys are matched from the two ends.
std::optional<Column> match(const Column& pattern, std::string_view header) {
    if (pattern.keys.size() == 1) return spells(header, pattern.keys[0]) ? std::optional(pattern) : std::nullopt;
    const std::size_t first_dot = header.find('.');
    if (first_dot == std::string_view::npos || !spells(header.substr(0, first_dot), pattern.keys[0]))
        return std::nullopt;
    std::string_view name = header.substr(first_dot + 1);
    if (pattern.keys.size() == 3) {
        const std::size_t last_dot = name.rfind('.');
        if (last_dot == std::string_view::npos || !spells(name.substr(last_dot + 1), pattern.keys[2]))
            return std::nullopt;
        name = name.substr(0, last_dot);
    }
    if (spells(name, notes_key) != (pattern.keys[1] == notes_key)) return std::nullopt;
    Column column = pattern;
    if (column.keys[1] != notes_key) column.keys[1] = trim(name);
    return column;
}

}  // namespace

std::string Column::header() const {
    std::string text = keys.front();
    for (std::size_t at = 1; at < keys.size(); ++at) text += '.' + keys[at];
    return text;
}

Columns::Columns(std::string_view table) : patterns_(columns_of_table(table)) {}

std::optional<Column> Columns::find(std::string_view header) const {
    for (const Column& pattern : patterns_) {
        if (auto column = match(pattern, header)) return column;
    }
    const auto [name, unit] = split_unit(header);
    for (const Column& pattern : patterns_) {
        std::optional<Column> column = match(pattern, name);
        if (!column) continue;
        column->unit = unit;
        return column;
    }
    return std::nullopt;
}

}  // namespace muster::io
