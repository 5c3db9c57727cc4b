#pragma once

#include <span>
#include <vector>

#include "muster/engine/lp_graph.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/legs/leg_model.hpp"

namespace muster::legs {

/// A tree node's LP, and what its columns stand for.
struct LabelledLp {
    const Simplex& simplex;
    std::vector<int> model_columns;           ///< The leg model's index of its first columns.
    std::vector<std::vector<LegId>> tours{};  ///< The legs that its last columns run.
};

/// A split of a count has that one column. Any other has the open columns of the legs that it names, or that begin or
/// end at its stop or its events; and the handovers at those events.
LpGraph graph_of(const LegModel& model, const LabelledLp& lp, std::span<const Candidate> candidates);

}  // namespace muster::legs
