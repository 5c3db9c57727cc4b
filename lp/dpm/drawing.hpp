#pragma once

#include <span>

#include "muster/engine/lp_graph.hpp"
#include "muster/lp/dpm/decisions.hpp"

namespace muster::dpm {

/// A candidate has the columns whose bounds either of its sides tightens, before anything is propagated.
LpGraph graph_of(const Model& model, const Choices& choices, const Simplex& simplex, double cost_unit,
                 std::span<const Candidate> candidates);

}  // namespace muster::dpm
