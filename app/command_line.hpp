#pragma once

#include "muster/engine/registry.hpp"

// The CMake target Muster::muster defines this, so that a program built elsewhere finds the shipped instances.
#ifndef MUSTER_DATA_DIRECTORY
#define MUSTER_DATA_DIRECTORY ""
#endif

namespace muster {

/// The whole `muster` program, with the given branching rules. Returns its exit status. Unlike the rest of the
/// library it prints, handles signals and tunes the allocator, so call it from main() and from nowhere else.
int run_command_line(int argc, const char* const* argv, RuleRegistry rules,
                     const char* data_directory = MUSTER_DATA_DIRECTORY);

}  // namespace muster
