#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "muster/support/numbers.hpp"

namespace muster::bench {

/// Asked several times a second, from any thread: whether to give up.
using Cancelled = std::function<bool()>;

struct ProcessResult {
    enum class End { exited, signalled, overran, cancelled, outgrew };

    End end = End::exited;
    int code = 0;  ///< The exit status, or the signal.
    double wall_seconds = 0, cpu_seconds = 0, peak_megabytes = 0;
    std::string output;  ///< Standard output and standard error together; only their end, if they are very long.

    [[nodiscard]] bool succeeded() const { return end == End::exited && code == 0; }
    /// How it ended and the last thing it said, on one line.
    [[nodiscard]] std::string describe() const;
};

struct ProcessLimits {
    ProcessLimits(double most_seconds, double most_megabytes = infinity)
        : seconds(most_seconds), megabytes(most_megabytes) {}

    double seconds, megabytes;  ///< The memory is that of the process and all that it started.
};

/// Runs a program, given by its path, with its output going to `log`. It is killed, with all that it started, at its
/// limits or when cancelled, and it dies with the calling process. Throws OutputError if it cannot be started.
ProcessResult run_process(const std::vector<std::string>& command, const std::filesystem::path& log,
                          ProcessLimits limits, const Cancelled& cancelled = {});

/// The same for a function, which runs in the copy of this process that `fork` makes. What it throws goes to the log.
ProcessResult run_forked(const std::function<int()>& fork, const std::function<void()>& body,
                         const std::filesystem::path& log, ProcessLimits limits, const Cancelled& cancelled);

/// The executable of this name on PATH, or at this path if it has a slash.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// A new temporary folder, removed with this object.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    [[nodiscard]] std::filesystem::path operator/(const std::string& name) const { return path_ / name; }

private:
    std::filesystem::path path_;
};

/// Where a run was made.
struct Machine {
    std::string host, processor, system;
    int cores = 1;  ///< Those that this process may use.
};

Machine this_machine();

}  // namespace muster::bench
