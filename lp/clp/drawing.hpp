#pragma once

#include "muster/engine/lp_graph.hpp"
#include "muster/lp/clp/simplex.hpp"

namespace muster {

/// The program and its last solution, without candidates. One unit of the LP's costs is `cost_unit` in money.
LpGraph graph_of(const Simplex& simplex, double cost_unit);

struct LpPoint {
    std::span<const double> values, duals;
    Basis basis;  ///< Empty if the solver has none.
};
LpGraph graph_of(const LinearProgram& program, const LpPoint& point, double cost_unit);

}  // namespace muster
