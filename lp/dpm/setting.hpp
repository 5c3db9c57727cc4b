#pragma once

#include "muster/network/transport.hpp"

namespace muster::dpm {

/// What a model is built for.
enum class Purpose {
    exchange,   ///< The equations as they are defined, in money, for another solver.
    search,     ///< Without what no optimal plan needs, and with rows that tighten the LP.
    timetable,  ///< The same for fixed Y, where most of those rows add nothing.
};

struct ModelOptions {
    Purpose purpose = Purpose::search;
    bool relaxed = false;    ///< DPM-REL in place of the DPM.
    bool capacities = true;  ///< False leaves out the limits of nodes and arcs.
};

struct DpmTuning {
    Tuner tune{};
    double rebuild_below = tune("dpm.rebuild-below", 0.8, 0, 1,
                                "A tree node builds a smaller LP once less than this part of its parent's Y is open");
    int nodes_per_rounding =
        tune("dpm.nodes-per-rounding", 12, 1, 1'000'000, "One tree node in this many is rounded to a timetable");
    double path_steps =
        tune("dpm.path-steps", 5e7, 0, 1e12,
             "The most steps to spend on finding the cheapest empty runs; beyond, all useful ones are kept");
    int followed_items =
        tune("dpm.followed-items", 2, 2, 1000, "A convoy with more items is modelled by its counts of vehicles");
    int dead_ends = tune("res.dead-ends", 24, 0, 100'000,
                         "A dive for whole vehicles gives up after this many infeasible or dear roundings");
    int roundings_per_count =
        tune("res.roundings-per-count", 3, 1, 1000, "It also gives up once it has rounded each count this often");
};

/// Which model is meant, and what follows from that for the vehicles whatever the routes.
class Setting {
public:
    /// `source` must outlive it.
    Setting(const Transport& source, ModelOptions wanted);

    [[nodiscard]] bool as_defined() const { return options.purpose == Purpose::exchange; }
    [[nodiscard]] bool whole() const { return problem.variant.whole_vehicles; }
    /// Only an exported model leaves convoys behind by itself. A search gets a problem that is restated without drops.
    [[nodiscard]] bool may_drop(ComponentId convoy) const {
        return as_defined() && problem.components[convoy].drop_cost.has_value();
    }
    /// DPM-REL drops equation (25), so there every asset is shared.
    [[nodiscard]] bool shared(AssetId asset) const { return options.relaxed || problem.assets[asset].shared; }
    [[nodiscard]] double cost(double money) const { return as_defined() ? money : transport.scaled(money); }

    /// The first period in which a vehicle can be at the node; `never` if none can.
    [[nodiscard]] Period earliest(AssetId asset, NodeId node) const { return earliest_[asset][node]; }
    /// Some optimal plan draws no more vehicles than this.
    [[nodiscard]] double most(AssetId asset) const { return most_[asset]; }
    /// The limits of rule 4 and of the arcs, or infinity where the group has too few vehicles to reach them.
    [[nodiscard]] double capacity(NodeId node, GroupId group) const;
    [[nodiscard]] double capacity(ArcId arc, GroupId group) const;
    /// Whether any of them is finite.
    [[nodiscard]] bool has_limits() const;
    /// The most vehicles of a group that one convoy can have on an arc.
    [[nodiscard]] double room(ArcId arc, GroupId group) const;

    const Transport& transport;
    const Problem& problem;
    const ModelOptions options;
    const DpmTuning tuning{transport.tuner};

private:
    [[nodiscard]] double if_binding(double limit, GroupId group, double uses_per_vehicle) const;

    Table<AssetId, Table<NodeId, Period>> earliest_;
    Table<AssetId, double> most_;
    Table<GroupId, double> group_most_;
};

}  // namespace muster::dpm
