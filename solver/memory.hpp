#pragma once

#include "muster/instances/instance.hpp"
#include "muster/solver/options.hpp"

namespace muster {

inline constexpr double megabyte = 1 << 20;

/// The bytes that a solve may hold: its limit, or else most of what the machine has.
double allowed_memory(const SolveOptions& options);

/// The bytes that this process holds now.
double resident_memory();

/// Every method starts from tables by arc, asset, component and item. Throws an InputError that gives their estimated
/// size, if that is above `memory` bytes.
void require_room_for_tables(const Instance& instance, double memory);

}  // namespace muster
