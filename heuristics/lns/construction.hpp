#pragma once

#include <optional>

#include "muster/heuristics/board/editor.hpp"

namespace muster::lns {

/// A first board: each convoy in turn, the most urgent first, takes its cheapest trip. A vehicle that runs loaded for
/// the whole horizon counts `rent` times its fixed cost more, which leads to routes that leave vehicles free. The board
/// may have a violation. Empty if some convoy has no trip, or a stop was requested.
std::optional<Board> construct(const Catalog& catalog, double rent, const MoveTuning& tuning, Random& random,
                               const StopToken& stop_token);

}  // namespace muster::lns
