#pragma once

#include <atomic>
#include <filesystem>
#include <optional>

#include "muster/bench/local_entrant.hpp"
#include "muster/bench/peers.hpp"

namespace muster::bench {

/// What one run needs besides its task.
struct RunSetting {
    std::filesystem::path program;  ///< `muster`, or a user's program with more rules.
    std::filesystem::path plan, log;
    Cancelled cancelled;
    std::filesystem::path samples{};
    const std::atomic<bool>* interrupt = nullptr;  ///< For work in this process.
};

// Each gives no record if it was interrupted, and one with a `failure` if a process went wrong.

/// Solves in a process of its own.
std::optional<Record> run_muster(const Task& task, const RunSetting& setting);

/// Solves in this process, for rules that the program lacks. It measures neither memory nor CPU time, and passes on
/// what is thrown.
std::optional<Record> run_in_process(const Task& task, const RunSetting& setting);

/// Exports the DPM, has the peer solve it, and checks the peer's solution as a plan. Only the solve is timed.
std::optional<Record> run_peer(const Task& task, const Peer& peer, const RunSetting& setting);

/// Times the task's entrant, and judges what it answers. `local` is its function, if it is one.
std::optional<Record> run_entrant(const Task& task, const RunSetting& setting, const LocalEntrant* local);

// What the runs of peers and entrants share.

/// How long past its limit another's program may take to start, to read its model and to write its answer.
double grace_seconds(double time_limit, std::uintmax_t model_bytes);

/// Writes the task's `dpm` or `compact` model. Throws InputError if that fails or is cancelled.
void export_model(const Task& task, const std::string& model, const std::filesystem::path& file,
                  const RunSetting& setting);

/// A solution of the DPM as a plan, unchecked, by way of the file `plan`. Throws as export_model() does.
Plan import_values(const Task& task, const std::filesystem::path& solution, const std::filesystem::path& plan,
                   const RunSetting& setting);

}  // namespace muster::bench
