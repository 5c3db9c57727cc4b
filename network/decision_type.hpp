#pragma once

#include <cstdint>

#include "muster/engine/candidate.hpp"
#include "muster/network/temporal_network.hpp"

namespace muster::legs {

/// The `type` of the leg relaxation's decisions. Only those who make, apply and explain them need it.
namespace decided {
enum Type : std::int32_t {
    visit,
    skip,
    leg,
    not_leg,
    hop,
    not_hop,
    kept,
    broken,
    together,
    apart,
    lower,
    upper,
    many,
    few,
    joined,
    not_joined
};
}

inline Timing timing_of(const Decision& decision) {
    return {decision.first, decision.second, static_cast<Period>(decision.value)};
}

}  // namespace muster::legs
