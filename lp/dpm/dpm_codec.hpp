#pragma once

#include <memory>
#include <string_view>

#include "muster/engine/codec.hpp"
#include "muster/instances/problem.hpp"

namespace muster::dpm {

/// The kind of a DPM that leaves out the capacities until they matter.
inline constexpr std::string_view roomy_kind = "dpm roomy";

/// For a time-expanded relaxation of this problem, to which it refers.
std::shared_ptr<const DecisionCodec> make_codec(const Problem& problem, std::string_view kind);

}  // namespace muster::dpm
