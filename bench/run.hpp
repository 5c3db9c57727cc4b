#pragma once

#include <atomic>
#include <filesystem>
#include <optional>

#include "muster/bench/peers.hpp"

namespace muster::bench {

/// What one run needs besides its task.
struct RunSetting {
    std::filesystem::path program;  ///< `muster`, or a user's program with more rules.
    std::filesystem::path plan, log;
    Cancelled cancelled;
    std::filesystem::path samples{};
};

// Each gives no record if it was interrupted, and one with a `failure` if a process went wrong.

/// Solves in a process of its own.
std::optional<Record> run_muster(const Task& task, const RunSetting& setting);

/// Solves in this process, for rules that the program lacks. It measures neither memory nor CPU time, and passes on
/// what is thrown.
std::optional<Record> run_in_process(const Task& task, const RunSetting& setting, const std::atomic<bool>* interrupt);

/// Exports the DPM, has the peer solve it, and checks the peer's solution as a plan. Only the solve is timed.
std::optional<Record> run_peer(const Task& task, const Peer& peer, const RunSetting& setting);

}  // namespace muster::bench
