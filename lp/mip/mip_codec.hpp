#pragma once

#include <memory>

#include "muster/engine/codec.hpp"
#include "muster/lp/mip/mixed_program.hpp"

namespace muster::mip {

/// For the root of a plain MIP or for the tree below it. A decision is stored as `at_most` or `at_least`, the column's
/// name, and the bound. It refers to both arguments.
std::shared_ptr<const DecisionCodec> make_codec(const Relaxation& relaxation, const MixedProgram& program);

}  // namespace muster::mip
