#pragma once

#include <array>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/instances/instance.hpp"
#include "muster/instances/io/csv.hpp"
#include "muster/instances/io/written_dates.hpp"
#include "muster/support/json.hpp"
#include "muster/support/text.hpp"

namespace muster::io {

/// `instance` has one row, with the fields of the top level.
inline constexpr std::array<std::string_view, 7> table_names = {"instance",   "nodes", "arcs",      "assets",
                                                                "components", "items", "precedence"};

/// The one table that may be left out.
inline constexpr std::string_view optional_table = "precedence";

/// The column of `items` that names each item's component.
inline constexpr std::string_view owner_column = "component";

struct TableFile {
    std::string name;  ///< For messages.
    std::string bytes;
    std::optional<Sheet> sheet{};  ///< Of a workbook, in place of `bytes`.
};

/// By table name.
using Tables = std::map<std::string, TableFile, std::less<>>;

/// The table that a file or a sheet is named for: `Nodes`, `Relief - nodes`, `nodes (1)`. Empty if none.
std::string table_named_in(std::string_view name);

/// Validates too. Throws InputError with every fault; `folder` is for messages.
Instance from_tables(const Tables& tables, const std::string& folder, const Decoding& decoding = {},
                     WrittenDates* dates = nullptr);
Tables to_tables(const Instance& instance, const WrittenDates& dates = {});

/// A table's header and rows. A cell is text, a number, a truth value or null.
using Grid = std::vector<std::vector<JsonValue>>;
/// In the order of table_names.
std::vector<Grid> to_grids(const Instance& instance, const WrittenDates& dates = {});

/// Throws InputError, also for a CSV file that is none of the tables.
Tables read_tables(const std::filesystem::path& folder);
/// Makes the folder if need be. Throws OutputError.
void write_tables(const std::filesystem::path& folder, const Tables& tables);

}  // namespace muster::io
