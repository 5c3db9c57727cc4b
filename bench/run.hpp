#pragma once

#include <filesystem>
#include <optional>

#include "muster/bench/peers.hpp"

namespace muster::bench {

/// What one run needs besides its task.
struct RunSetting {
    std::filesystem::path program;  ///< `muster`, or a user's program with more rules.
    std::filesystem::path plan, log;
    Cancelled cancelled;
};

// Each gives no record if it was interrupted, and one with a `failure` if a process went wrong.

/// Solves in a process of its own.
std::optional<Record> run_muster(const Task& task, const RunSetting& setting);

/// Exports the DPM, has the peer solve it, and checks the peer's solution as a plan. Only the solve is timed.
std::optional<Record> run_peer(const Task& task, const Peer& peer, const RunSetting& setting);

}  // namespace muster::bench
