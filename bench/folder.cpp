#include "muster/bench/folder.hpp"

#include <fmt/format.h>

#include <map>
#include <set>
#include <sstream>

#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/text.hpp"

namespace muster::bench {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_results_bytes = std::size_t{2} << 30U;

/// How a record was made otherwise than wanted, or nothing.
std::string difference(const Record& record, const Stamp& wanted) {
    const Stamp& made = record.stamp;
    if (made.arguments != wanted.arguments) {
        return fmt::format("with `{}`, not `{}`", joined(made.arguments, " "), joined(wanted.arguments, " "));
    }
    if (made.instance_digest != wanted.instance_digest) return "from another version of the instance";
    if (made.program == wanted.program) return "";
    return record.peer || record.entrant != EntrantKind::none
               ? fmt::format("by {}, not {}", made.program, wanted.program)
               : "by another build of the program";
}

[[noreturn]] void refuse(const fs::path& file, const std::string& how) {
    throw InputError(
        fmt::format("{} was made {}, so it cannot be mixed with this campaign's runs.\n"
                    "Choose another --out, or run the campaign with --redo to replace such records.",
                    file.string(), how));
}

}  // namespace

void Folder::prepare(const Campaign& resolved) const {
    for (const char* name : {"runs", "plans", "logs", "samples"}) {
        std::error_code error;
        fs::create_directories(root_ / name, error);
        if (error) throw OutputError(fmt::format("{}: cannot write: {}", root_.string(), error.message()));
    }
    Campaign stored = resolved;
    for (std::string& instance : stored.instances) instance = portable_path(resolved, instance, root_);
    if (!stored.solu.empty()) stored.solu = portable_path(resolved, stored.solu, root_);
    write_file(campaign(), format_campaign(stored));
}

std::optional<Record> Folder::load(const RunId& id) const {
    const fs::path file = record(id);
    if (std::error_code error; !fs::exists(file, error)) return std::nullopt;
    Record found = parse_record(read_file(file, max_results_bytes), file.string());
    if (found.id.name() != id.name()) throw InputError(file.string() + ": this is the record of " + found.id.name());
    return found;
}

std::vector<std::optional<Record>> Folder::reusable(const std::vector<Task>& tasks, bool redo) const {
    std::vector<std::optional<Record>> records;
    for (const Task& task : tasks) {
        std::optional<Record>& found = records.emplace_back(load(task.id));
        if (!found) continue;
        const bool failed = !found->failure.empty();
        const std::string how = difference(*found, task.stamp);
        if (!how.empty() && !failed && !redo) refuse(record(task.id), how);
        if (!how.empty() || failed) found.reset();
    }
    return records;
}

std::vector<Record> Folder::merge(const std::vector<Task>& tasks) const {
    std::vector<Record> records;
    std::map<std::string, std::string> digests, programs;  // As first seen.
    for (const Task& task : tasks) {
        std::optional<Record> found = load(task.id);
        if (!found) continue;
        const Stamp wanted{
            task.stamp.arguments, digests.emplace(task.id.instance, found->stamp.instance_digest).first->second,
            programs.emplace(task.peer || task.entrant ? task.id.configuration : "", found->stamp.program)
                .first->second};
        if (const std::string how = difference(*found, wanted); !how.empty()) refuse(record(task.id), how);
        records.push_back(std::move(*found));
    }
    return records;
}

std::vector<Record> read_records(const fs::path& path) {
    std::istringstream text(read_file(path, max_results_bytes));
    std::vector<Record> records;
    std::set<std::string> seen;
    int number = 0;
    for (std::string line; std::getline(text, line);) {
        const std::string place = fmt::format("{}, line {}", path.string(), ++number);
        if (trim(line).empty()) continue;
        const std::string name = records.emplace_back(parse_record(line, place)).id.name();
        if (!seen.insert(name).second) throw InputError(fmt::format("{}: a second record of {}", place, name));
    }
    if (records.empty()) throw InputError(path.string() + ": holds no record");
    return records;
}

}  // namespace muster::bench
