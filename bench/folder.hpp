#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "muster/bench/tasks.hpp"

namespace muster::bench {

/// Where a campaign keeps its files. Each is written in one step, so several processes may share the folder.
class Folder {
public:
    explicit Folder(std::filesystem::path root) : root_(std::move(root)) {}

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return root_ / name; }
    [[nodiscard]] std::filesystem::path campaign() const { return root_ / "campaign.json"; }
    [[nodiscard]] std::filesystem::path results() const { return root_ / "results.jsonl"; }
    [[nodiscard]] std::filesystem::path record(const RunId& id) const { return root_ / "runs" / (id.name() + ".json"); }
    [[nodiscard]] std::filesystem::path plan(const RunId& id) const { return root_ / "plans" / (id.name() + ".json"); }
    [[nodiscard]] std::filesystem::path log(const RunId& id) const { return root_ / "logs" / (id.name() + ".log"); }

    /// Makes the folders and stores the campaign. Throws OutputError.
    void prepare(const Campaign& resolved) const;

    /// Throws InputError if the record is there but damaged.
    [[nodiscard]] std::optional<Record> load(const RunId& id) const;

    /// The record of each task, where it can be reused; that of a failed run cannot. One that was made with another
    /// stamp is an InputError, unless `redo` is set.
    [[nodiscard]] std::vector<std::optional<Record>> reusable(const std::vector<Task>& tasks, bool redo) const;

    /// The records that there are of these tasks, whichever machine made them. Throws InputError unless they were
    /// made with the tasks' arguments, and agree among themselves on the instances and the programs.
    [[nodiscard]] std::vector<Record> merge(const std::vector<Task>& tasks) const;

private:
    std::filesystem::path root_;
};

/// Reads a file of records, one a line. Throws InputError.
std::vector<Record> read_records(const std::filesystem::path& path);

}  // namespace muster::bench
