#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

namespace muster::bench {

/// An entrant that is a function of the running program, such as a callable in Python.
struct LocalEntrant {
    /// From the text of a JSON instance to the text of a plan file. What it throws fails that run.
    std::function<std::string(const std::string& instance, std::int64_t seed, double time_limit)> solve;
    /// Does what fork() does, and whatever else the program needs around it. Each run is made in such a copy of the
    /// process, so that it can be measured and killed. Without it, `solve` runs in this process and cannot be stopped.
    std::function<int()> fork{};
    std::string version{};  ///< Records of another version are not reused.
};

/// By the NAME of `--solver NAME=<callable>`.
using LocalEntrants = std::map<std::string, LocalEntrant>;

}  // namespace muster::bench
