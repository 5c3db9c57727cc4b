#pragma once

#include <memory>
#include <vector>

#include "muster/heuristics/board/board.hpp"
#include "muster/heuristics/tuning.hpp"

namespace muster::lns {

/// The board's guide, moved a little towards the dual prices of its fleets' flows. The more services a fleet runs, the
/// larger the guide's share, which falls as the part of the run that is `done` rises. Null if no fleet needs one.
std::shared_ptr<const Guide> next_guide(const Board& board, const std::vector<std::vector<Demand>>& duals, double done,
                                        const AnnealingTuning& tuning);

}  // namespace muster::lns
