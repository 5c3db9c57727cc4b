#include <fmt/core.h>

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

Tables read_tables(const fs::path& folder) {
    Faults faults({});
    Tables tables;
    for (const fs::path& file : files_in(folder)) {
        const std::string extension = lower_case(file.extension().string());
        const std::string table = lower_case(trim(file.stem().string()));
        const bool known = std::find(table_names.begin(), table_names.end(), table) != table_names.end();
        // Excel's "Unicode text" ends in .txt, but so does a README.
        if (extension != ".csv" && extension != ".tsv" && !(known && extension == ".txt")) continue;
        if (!known) {
            const std::string hint = suggestion(table, {table_names.begin(), table_names.end()});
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
        throw InputError(folder.string() + ": the folder holds no CSV tables; name an instance's JSON file or folder");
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
