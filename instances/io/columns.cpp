#include "muster/instances/io/columns.hpp"

#include "muster/instances/io/tables.hpp"
#include "muster/instances/io/unit_words.hpp"
#include "muster/support/text.hpp"

namespace muster::io {
namespace {

/// A longer text is a name at most, and is not searched for remarks.
constexpr std::size_t longest_header = 1000;
constexpr int most_remarks = 4;

template <class Type, class... Choices>
constexpr bool is_one_of = (std::is_same_v<Type, Choices> || ...);

template <Record Type>
std::vector<Column> columns_of();

/// None for a list of records, which is a table of its own.
template <class Member>
std::vector<Column> columns_for(const Field& field) {
    const std::string name(field.name);
    const Column notes{{name, std::string(notes_key)}};
    const Column limit{{name, "GROUP"}, CellType::number, false, NumberKind::count};
    if constexpr (std::is_same_v<Member, std::string> || Keyword<Member>) {
        return {{{name}, CellType::text, field.required}};
    } else if constexpr (is_one_of<Member, double, std::optional<double>>) {
        return {{{name},
                 CellType::number,
                 field.required,
                 field.range.high == limits::quantity ? NumberKind::count : NumberKind::any}};
    } else if constexpr (is_one_of<Member, Period, std::optional<Period>>) {
        return {{{name}, CellType::number, field.required, NumberKind::periods, field.dated}};
    } else if constexpr (is_one_of<Member, bool, std::optional<bool>>) {
        return {{{name}, CellType::flag}};
    } else if constexpr (is_one_of<Member, std::vector<std::string>, std::vector<PeriodRange>>) {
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

std::optional<Column> match_any(const std::vector<Column>& patterns, std::string_view header) {
    for (const Column& pattern : patterns) {
        if (auto column = match(pattern, header)) return column;
    }
    return std::nullopt;
}

/// A unit needs no brackets after the name of a number: `length_km`, `Length, km`, `Loaded cost per km`.
std::optional<Column> match_with_unit(const std::vector<Column>& patterns, std::string_view header) {
    constexpr std::size_t longest_unit = 24;
    constexpr std::string_view separators = " _,/";
    for (std::size_t at = header.find_first_of(separators, header.size() - std::min(header.size(), longest_unit));
         at != std::string_view::npos; at = header.find_first_of(separators, at + 1)) {
        std::optional<Column> column = match_any(patterns, header.substr(0, at));
        if (!column || (column->type != CellType::number && column->keys[0] != "period_length")) continue;
        // `Length / km` is in km, but `Cost/km` is per km.
        const bool rate = header[at] == '/' && column->field().ends_with("cost");
        std::string_view unit = trim(header.substr(rate ? at : at + 1));
        if (unit.starts_with("in ")) unit.remove_prefix(3);
        if (unit.starts_with('/') && !column->field().ends_with("cost")) unit = trim(unit.substr(1));
        if (!is_unit(unit)) continue;
        column->remark = unit;
        return column;
    }
    return std::nullopt;
}

std::string before_remarks(std::string_view remark, const std::string& others) {
    return std::string(remark) + (remark.empty() || others.empty() ? "" : "; ") + others;
}

}  // namespace

void Column::split_group(const std::set<std::string>& groups) {
    if (keys.size() != 2 || type != CellType::number || keys[1].size() > longest_header) return;
    std::string_view name = keys[1];
    std::string remarks = remark;
    for (int count = 0; !groups.contains(lower_case(name)); ++count) {
        if (count == most_remarks) return;
        const auto [rest, last] = split_remark(name);
        remarks = before_remarks(last, remarks);
        name = rest;
    }
    keys[1] = std::string(name);
    remark = remarks;
}

std::string Column::header() const {
    std::string text = keys.front();
    for (std::size_t at = 1; at < keys.size(); ++at) text += '.' + keys[at];
    return text;
}

Columns::Columns(std::string_view table) : patterns_(columns_of_table(table)) {}

std::optional<Column> Columns::find(std::string_view header) const {
    if (header.size() > longest_header) return std::nullopt;
    std::string remarks;
    for (int count = 0; count <= most_remarks; ++count) {
        std::optional<Column> column = match_any(patterns_, header);
        const auto [name, remark] = split_remark(header);
        if (!column && name == header) column = match_with_unit(patterns_, header);
        if (column) column->remark = before_remarks(column->remark, remarks);
        if (column || name == header) return column;
        remarks = before_remarks(remark, remarks);
        header = name;
    }
    return std::nullopt;
}

}  // namespace muster::io
