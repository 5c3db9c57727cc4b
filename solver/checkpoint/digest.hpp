#pragma once

#include <string>
#include <string_view>

#include "muster/instances/problem.hpp"
#include "muster/lp/mip/mixed_program.hpp"

/// Sixteen hexadecimal digits of the FNV-1a hash. Checkpoints store them, so they are the same in every release.
namespace muster {

std::string digest_of_bytes(std::string_view bytes);

/// Of all that a search can depend on, which leaves out the name, the clock and the map's coordinates.
std::string digest_of(const Problem& problem);
std::string digest_of(const MixedProgram& program);

}  // namespace muster
