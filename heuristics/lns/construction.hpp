#pragma once

#include <optional>

#include "muster/heuristics/board/editor.hpp"

namespace muster::lns {

/// A first board: each convoy in turn, the most urgent first, takes its cheapest trip. It may have a violation. Empty
/// if some convoy has no trip, or a stop was requested.
std::optional<Board> construct(const Catalog& catalog, const MoveTuning& tuning, Random& random,
                               const StopToken& stop_token);

}  // namespace muster::lns
