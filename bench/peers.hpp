#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "muster/bench/tasks.hpp"

namespace muster::bench {

/// What a peer's log says. Nothing in it has been checked.
struct PeerLog {
    std::optional<Plan::Status> status;  ///< Absent if the log has no verdict.
    std::optional<double> objective, bound, seconds;
    std::int64_t nodes = 0, lp_iterations = 0;
};

PeerLog read_cbc_log(const std::string& log);
PeerLog read_highs_log(const std::string& log);
/// For any solver: either of those logs, or else the status at the top of a solution file of Cbc, HiGHS or SCIP.
PeerLog read_solver_output(const std::string& log, const std::string& solution);

/// Another MIP solver, as installed on this machine.
struct Peer {
    std::string name;                  ///< `cbc` or `highs`.
    std::string label;                 ///< With the version, such as `HiGHS 1.15.1 (WebAssembly)`.
    std::vector<std::string> command;  ///< What starts it.
    double start_seconds = 0;          ///< How long it took to tell its version.
    bool compact = false;              ///< It gets the compact model, and not the DPM.

    /// The command that solves `model` on the task's terms and writes `solution`.
    [[nodiscard]] std::vector<std::string> solve_command(const Task& task, const std::filesystem::path& model,
                                                         const std::filesystem::path& solution) const;
    [[nodiscard]] PeerLog read_log(const std::string& log) const;
};

/// Finds a peer and asks for its version. Throws an InputError that says how to install it.
Peer find_peer(const std::string& name);

}  // namespace muster::bench
