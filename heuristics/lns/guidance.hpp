#pragma once

#include <memory>
#include <vector>

#include "muster/heuristics/board/board.hpp"
#include "muster/heuristics/tuning.hpp"

namespace muster::lns {

/// How much one run lets itself be guided.
struct Guidance {
    /// A fleet with up to so many services is judged by its true cost. Beyond, prices take an ever larger share.
    double exact_services = infinity;
    double rent = 0;  ///< At the start, and for the whole horizon. See Guide.
};

/// The board's guide, moved a little towards the dual prices of its fleets' flows. Its share and its rent fall as the
/// part of the run that is `done` rises.
std::shared_ptr<const Guide> next_guide(const Board& board, const std::vector<std::vector<Demand>>& duals,
                                        const Guidance& guidance, double done, const AnnealingTuning& tuning);

}  // namespace muster::lns
