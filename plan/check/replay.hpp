#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/schedule.hpp"

/// The parts of the checker. The summary and the report read a schedule through them too.
namespace muster::replay {

/// In vehicles, or in shares of an item's quantity. Ten times what an LP solver allows itself on one row.
inline constexpr double tolerance = 1e-6;

/// What sums and changes of unit lose in floating point, relative to their size.
inline constexpr double rounding = 1e-12;

struct Draw {
    AssetId asset;
    Period time = 0;
    double count = 0;
};

struct Run {
    AssetId asset;
    ArcId arc;
    Period depart = 0, arrive = 0;
    bool loaded = false;
    double count = 0;
    std::optional<ComponentId> convoy;
};

struct Load {
    std::size_t item = 0;  ///< Its position in the component.
    AssetId asset;
    double quantity = 0;
};

struct Move {
    ArcId arc;
    Period depart = 0, arrive = 0;
    std::vector<Load> loads;
};

struct Parcel {
    ComponentId component;
    std::size_t item = 0;
    double quantity = 0;

    auto operator<=>(const Parcel&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

struct Manifest {
    AssetId asset;
    ArcId arc;
    Period depart = 0, arrive = 0;
    double count = 0;
    std::vector<Parcel> contents;  ///< In order, with each item once.
};

/// A schedule whose names are all known and whose amounts are all usable.
struct Replay {
    const Problem& problem;
    std::vector<Draw> draws{};
    std::vector<Run> runs{};
    Table<ComponentId, std::vector<Move>> moves{};
    std::vector<Manifest> manifests{};
    Table<AssetId, double> smallest_shares{};
    Table<ComponentId, char> dropped{};
    std::optional<Period> now{};  ///< Set if the schedule holds only what starts before this period.

    /// How far a sum of the asset's vehicles may be off, where its terms are about `size` vehicles. However large they
    /// are, that is too little to carry one more unit.
    [[nodiscard]] double slack(AssetId asset, double size) const;
    /// The same for the vehicles of a group.
    [[nodiscard]] double slack(GroupId group, double size) const;
};

using Violations = std::vector<Violation>;

/// Looks up the names. An entry with an unknown name or an unusable number is reported and left out.
Replay resolve(const Problem& problem, const Schedule& schedule, Violations& violations);

/// Terminals and transfer nodes.
inline bool handles_loads(const Node& node) {
    return node.kind == NodeKind::terminal || node.kind == NodeKind::transfer;
}

/// Whether the component loads or unloads there, and so needs no vehicles to wait (rule 7).
inline bool is_stop(const Problem& problem, const Component& component, NodeId node) {
    return node == component.origin || node == component.destination || problem.nodes[node].kind == NodeKind::transfer;
}

double cost_of(const Problem& problem, const Run& run);
Table<AssetId, CostSplit> costs_by_asset(const Replay& replay);
CostSplit total_cost(const Replay& replay);
Table<AssetId, double> vehicles_drawn(const Replay& replay);

}  // namespace muster::replay
