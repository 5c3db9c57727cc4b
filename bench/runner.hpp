#pragma once

#include <atomic>
#include <functional>
#include <string>

#include "muster/bench/folder.hpp"
#include "muster/bench/local_entrant.hpp"

namespace muster::bench {

struct RunnerOptions {
    std::filesystem::path program;  ///< The executable whose `solve`, `export` and `import` are called.
    bool redo = false;              ///< Replace records with another stamp, instead of refusing to go on.
    const std::atomic<bool>* interrupt = nullptr;
    std::function<void(const std::string&)> log{};  ///< Gets a line for each run, from one thread at a time.
    bool in_process = false;                        ///< Solve here, with the tasks' own rules.
    LocalEntrants entrants{};
};

/// Runs those of a resolved campaign's tasks that have no record in the folder yet, `campaign.jobs` at a time, and
/// the peers after all of ours. Returns whether every task now has a record. No process outlives the call.
/// Throws InputError before anything is run or written, and OutputError.
bool run_tasks(const Campaign& campaign, std::vector<Task> tasks, const Folder& folder, const RunnerOptions& options);

}  // namespace muster::bench
