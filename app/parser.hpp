#pragma once

#include <vector>

#include "muster/app/command.hpp"

namespace muster {

/// Reads the command line into the flags' targets and returns the command that it names. Returns null if it asked for
/// the help or the version, which have then been printed. Throws InputError.
const Command* parse_command_line(int argc, const char* const* argv, const std::vector<Command>& commands);

}  // namespace muster
