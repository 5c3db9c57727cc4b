#pragma once

#include <span>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/lp/legs/open_columns.hpp"

namespace muster::legs {

/// A sum of vehicle flows that is at least 0 in every plan of the tree node that found it.
struct Cut {
    struct Term {
        int flow;  ///< A handover's column, or the complement (~) of a carriage's index.
        float factor;
    };
    std::vector<Term> terms;
};

/// The ways that one asset's vehicles can go from event to event in a tree node: its open legs, handovers and draws.
struct VehicleGraph {
    struct Link {
        Timing timing;
        int flow;                 ///< As in a cut's term.
        Period earliest, latest;  ///< Of its start.
        LegId leg{};
        double vehicles = 0;

        [[nodiscard]] bool is_leg() const { return flow < 0; }
    };
    std::vector<Link> links;  ///< The legs first.
    int legs = 0;
    double worth = 0;
};

/// Finds where an LP solution moves vehicles in ways that no clock allows.
class Separator {
public:
    /// `columns` are the open ones, in order.
    Separator(const LegModel& model, const Domain& domain, const OpenColumns& open, std::span<const int> columns);

    /// The most violated cuts.
    std::vector<Cut> separate(const Flows& flows, Work& work);

private:
    const LegModel& model_;
    const Domain& domain_;
    Table<AssetId, VehicleGraph> graphs_;
};

}  // namespace muster::legs
