#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/io/fields.hpp"

namespace muster::io {

enum class CellType { text, number, flag, list, lot };

/// Periods must be whole, and a count usually is.
enum class NumberKind { any, count, periods };

/// A column of a CSV table.
struct Column {
    std::vector<std::string> keys;  ///< The way to its value in a record: {"per_asset", "truck", "time"}.
    CellType type = CellType::text;
    bool required = false;
    NumberKind number = NumberKind::any;
    Dated dated = Dated::no;
    std::string remark{};  ///< What its header says after the name, such as a unit.

    /// The keys with dots between them.
    [[nodiscard]] std::string header() const;
    /// The key that says what its values are: `capacity` for `capacity.truck`, `time` for `per_asset.truck.time`.
    [[nodiscard]] const std::string& field() const { return keys.size() == 2 ? keys.front() : keys.back(); }
    /// Takes the remarks off the group in `capacity.truck (vehicles)`. A group's name may end in brackets too, so this
    /// needs their names, in lower case.
    void split_group(const std::set<std::string>& groups);
};

/// The columns that a table can have.
class Columns {
public:
    /// `table` is one of table_names.
    explicit Columns(std::string_view table);

    /// Nothing for an unknown header.
    [[nodiscard]] std::optional<Column> find(std::string_view header) const;
    /// With a placeholder where the user names a group or an asset: `capacity.GROUP`.
    [[nodiscard]] const std::vector<Column>& patterns() const { return patterns_; }

private:
    std::vector<Column> patterns_;
};

}  // namespace muster::io
