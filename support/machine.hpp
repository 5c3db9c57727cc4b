#pragma once

#include <filesystem>

#include "muster/support/numbers.hpp"

namespace muster {

/// What the control groups of a process allow it. Each limit is the least of its own group's and those above.
struct ControlGroupLimits {
    double memory = infinity;  ///< Bytes.
    double cores = infinity;
};

/// Reads versions 1 and 2 alike. `root` stands for `/`.
ControlGroupLimits control_group_limits(const std::filesystem::path& root = "/");

/// The cores that this process may run on.
int affinity_cores();

/// The cores that this process can keep busy, by its affinity and its quota.
int usable_cores();

/// The bytes that this process may hold, by the machine and its control groups.
double usable_memory();

}  // namespace muster
