#pragma once

#include <span>
#include <vector>

#include "muster/lp/handovers/vehicle_graph.hpp"
#include "muster/lp/legs/flows.hpp"
#include "muster/lp/legs/open_columns.hpp"

namespace muster::legs {

/// Finds where an LP solution moves vehicles in ways that are infeasible in time.
class Separator {
public:
    /// `columns` are the open ones, in order. A cut must be violated by vehicles worth `least_stake`, in LP units.
    Separator(const LegModel& model, const Domain& domain, const OpenColumns& open, std::span<const int> columns,
              double least_stake);

    /// The most violated cuts.
    std::vector<Cut> separate(const Flows& flows, Work& work);

private:
    const LegModel& model_;
    const Domain& domain_;
    Table<AssetId, VehicleGraph> graphs_;
};

}  // namespace muster::legs
