#pragma once

#include <optional>

#include "muster/lp/clp/linear_program.hpp"
#include "muster/network/transport.hpp"

namespace muster::legs {

/// A relaxation that adds up all periods, so that its size depends neither on the horizon nor on the pairs of stops.
///
/// Each convoy sends one unit over the arcs, its loads need loaded vehicles there, and the vehicles of each asset form
/// a flow from their pool. Without time, vehicles could go round in circles that no pool feeds. So, as in the
/// multi-commodity flow model of the travelling salesman, those that leave a convoy's origin must also reach it from
/// their pool, within the asset's flow. Costs are in LP units.
struct TimelessFlows {
    /// Nothing if it would have more columns than this.
    static std::optional<TimelessFlows> build(const Transport& transport, int most_columns);

    LinearProgram program;
    Table<ComponentId, Table<ArcId, int>> takes;    ///< The column of how often a convoy takes an arc, or -1.
    Table<ComponentId, Table<NodeId, int>> visits;  ///< The same for its arrivals at a transfer node.
};

}  // namespace muster::legs
