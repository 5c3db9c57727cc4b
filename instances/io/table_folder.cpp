#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/instances/io/faults.hpp"
#include "muster/instances/io/tables.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"

namespace muster::io {
namespace {

namespace fs = std::filesystem;

/// What `muster report --tables` writes.
constexpr std::array<std::string_view, 5> plan_tables{"movements", "loads", "sourcing", "rosters", "manifests"};

/// Sorted, and without the hidden and lock files that editors leave.
std::set<fs::path> files_in(const fs::path& folder) {
    std::set<fs::path> files;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error)) {
        if (entry->path().filename().string().find_first_of(".~") != 0) files.insert(entry->path());
    }
    if (error) throw InputError(fmt::format("{}: cannot read: {}", folder.string(), error.message()));
    return files;
}

}  // namespace

std::string table_named_in(std::string_view name) {
    const std::string lower = lower_case(name);
    std::string table;
    for (std::size_t from = 0; from < lower.size();) {
        const std::size_t end = std::min(lower.find_first_not_of("abcdefghijklmnopqrstuvwxyz", from), lower.size());
        if (const std::string word = lower.substr(from, end - from); std::ranges::count(table_names, word) > 0)
            table = word;
        from = end + 1;
    }
    return table;
}

Tables read_tables(const fs::path& folder) {
    Faults faults({});
    Tables tables;
    for (const fs::path& file : files_in(folder)) {
        const std::string extension = lower_case(file.extension().string());
        const std::string stem = lower_case(trim(file.stem().string()));
        const std::string table = table_named_in(stem);
        // Excel's "Unicode text" ends in .txt, but so does a README.
        if (extension != ".csv" && extension != ".tsv" && !(stem == table && extension == ".txt")) continue;
        if (std::ranges::count(plan_tables, stem) > 0) continue;
        if (table.empty()) {
            const std::string hint = suggestion(stem, {table_names.begin(), table_names.end()});
            faults.add(Place{file.string()},
                       "is no table of an instance" + (hint.empty() ? "; move it out of the folder" : hint));
        } else if (tables.contains(table)) {
            faults.add(Place{file.string()}, "is the same table as " + tables[table].name);
        } else {
            tables[table] = {file.string(), read_file(file, limits::file_bytes)};
        }
    }
    faults.throw_if_any();
    if (tables.empty())
        throw InputError(folder.string() +
                         ": the folder holds no CSV tables; name an instance's JSON file, workbook or folder");
    return tables;
}

void write_tables(const fs::path& folder, const Tables& tables) {
    std::error_code error;
    fs::create_directory(folder, error);
    if (error) throw OutputError(fmt::format("{}: cannot make the folder: {}", folder.string(), error.message()));
    for (const auto& [table, file] : tables) require_writable(folder / file.name);
    for (const auto& [table, file] : tables) write_file(folder / file.name, file.bytes);
}

}  // namespace muster::io
