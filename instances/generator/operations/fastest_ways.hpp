#pragma once

#include <vector>

#include "muster/instances/generator/witness.hpp"

namespace muster::generator {

/// The fastest ways between all nodes for vehicles that run together, at the pace of the slowest.
class FastestWays {
public:
    /// The problem must outlive it.
    FastestWays(const Problem& problem, const std::vector<AssetId>& assets, bool loaded);

    /// More than the horizon if there is no way.
    [[nodiscard]] Period time(NodeId from, NodeId to) const { return times_[from][to]; }
    [[nodiscard]] std::vector<Step> steps(NodeId from, NodeId to, Period depart) const;
    /// Whether the way comes to a node before its end.
    [[nodiscard]] bool passes(NodeId from, NodeId to, NodeId node) const;

private:
    const Problem& problem_;
    bool loaded_;
    Table<NodeId, Table<NodeId, Period>> times_;
    Table<NodeId, Table<NodeId, ArcId>> first_arcs_;
};

}  // namespace muster::generator
