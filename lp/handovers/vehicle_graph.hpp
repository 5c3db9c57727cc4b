#pragma once

#include <vector>

#include "muster/network/temporal_network.hpp"

namespace muster::legs {

/// A sum of vehicle flows that is at least `least` in every plan of the tree node that found it.
struct Cut {
    struct Term {
        int flow;      ///< A handover's or exit's column, or the complement (~) of a carriage's index.
        float factor;  ///< A whole number over a power of two, and so exact.
    };
    std::vector<Term> terms;
    double least = 0;
};

/// The ways that one asset's vehicles can go from event to event in a tree node: its open legs, handovers and draws.
struct VehicleGraph {
    struct Link {
        Timing timing;
        int flow = 0;                     ///< As in a cut's term.
        Period earliest = 0, latest = 0;  ///< Of its start.
        double vehicles = 0;              ///< In the LP's solution.

        [[nodiscard]] bool is_leg() const { return flow < 0; }
    };
    std::vector<Link> links;
    std::vector<int> in_use;     ///< The links that have vehicles, in order.
    double least_violation = 0;  ///< In vehicles. A cut that is violated by less is not worth its row.
};

/// Energetic reasoning. For any interval [a, b],
///
///     sum over links of vehicles * (periods of the link that must fall in [a, b])
///         <=  sum over vehicles of (periods of [a, b] between its first departure and its last arrival),
///
/// since a vehicle runs one link at a time. The right side is linear in the flows: a vehicle's last arrival is the end
/// of a leg that no handover follows.
void add_time_cut(const VehicleGraph& graph, const TemporalNetwork& times, std::vector<Cut>& cuts);

}  // namespace muster::legs
