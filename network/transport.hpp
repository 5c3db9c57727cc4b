#pragma once

#include <array>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/network/closures.hpp"
#include "muster/support/tuner.hpp"

namespace muster {

/// The capacities of rule 8: weight, volume, lane length and seats.
inline constexpr int dimensions = 4;
/// A load, in vehicles per dimension. It needs as many vehicles as its largest entry.
using Usage = std::array<double, dimensions>;

/// The fewest whole vehicles that hold a sum of usages. It forgives what the checker does, and no more: one unit in
/// 10^11 needs another vehicle.
double whole_vehicles_for(double need);

/// How one asset runs on one arc (rules 1 and 2). The rest is meaningless unless `open`, which no arc is that is always
/// closed.
struct Passage {
    bool open = false;
    Period empty_time = 0, loaded_time = 0;
    double empty_cost = 0, loaded_cost = 0;
};

/// How one unit of an item rides on one asset (rule 8).
struct Stowage {
    bool allowed = false;
    Usage usage{};

    auto operator<=>(const Stowage&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

/// What the rules make of a problem's data, worked out once for all LP models. Times beyond the horizon are cut to it.
struct Transport {
    explicit Transport(Problem source, Tuner changes = {});

    /// Whether two assets take every item in the same way.
    [[nodiscard]] bool load_alike(AssetId one, AssetId other) const;
    /// Terminals and transfer nodes, where loading takes time and equation (5) holds.
    [[nodiscard]] bool is_server(NodeId node) const;
    /// Whether the component may wait there without vehicles, or ends there (rule 7).
    [[nodiscard]] bool is_stop(ComponentId component, NodeId node) const;
    /// A cost as the LPs see it. It does not depend on the unit of money.
    [[nodiscard]] double scaled(double cost) const;

    /// With whole vehicles, the largest number of hundredths that divides the cost of every draw and run. 0 if there is
    /// none.
    [[nodiscard]] double cost_step() const;

    Problem problem;
    Tuner tuner;  ///< Has the values that `--set` changed, for all that works on this problem.
    Table<NodeId, std::vector<ArcId>> out, in;
    Table<ArcId, Table<AssetId, Passage>> passages;
    Table<ArcId, std::vector<Period>> paces;                           ///< Ascending.
    Table<ComponentId, Table<ArcId, bool>> usable;                     ///< By rules 5 and 6.
    Table<ComponentId, std::vector<Table<AssetId, Stowage>>> stowage;  ///< By component, item and asset.
    double cost_unit = 1;                                              ///< An LP objective of 1 is this much money.
    Table<ArcId, Closures> closures;
    bool has_closures = false;  ///< Some arc is closed for a part of the horizon.
};

}  // namespace muster
