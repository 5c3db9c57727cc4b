#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "muster/bench/peer_logs.hpp"
#include "muster/bench/tasks.hpp"

namespace muster::bench {

/// Another MIP solver, as installed on this machine.
struct Peer {
    std::string name;                  ///< `cbc`, `highs` or `scip`.
    std::string label;                 ///< With the version, such as `HiGHS 1.15.1 (WebAssembly)`.
    std::vector<std::string> command;  ///< What starts it.
    double start_seconds = 0;          ///< How long it took to tell its version.
    bool compact = false;              ///< It gets the compact model, and not the DPM.

    /// The command that solves `model` on the task's terms and writes `solution`.
    [[nodiscard]] std::vector<std::string> solve_command(const Task& task, const std::filesystem::path& model,
                                                         const std::filesystem::path& solution) const;
    [[nodiscard]] PeerLog read_log(const std::string& log) const;
};

/// As `--peers` takes them.
std::vector<std::string> peer_names();
/// Finds a peer and asks for its version. Throws an InputError that says how to install it.
Peer find_peer(const std::string& name);

}  // namespace muster::bench
