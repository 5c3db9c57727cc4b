#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace muster::io {

enum class CellType { text, number, flag, list, lot };

/// A column of a CSV table.
struct Column {
    std::vector<std::string> keys;  ///< The way to its value in a record: {"per_asset", "truck", "time"}.
    CellType type = CellType::text;
    bool required = false;
    std::string unit{};  ///< As its header gives it.

    /// The keys with dots between them.
    [[nodiscard]] std::string header() const;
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
