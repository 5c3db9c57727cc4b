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

/// Which model is meant, and what follows from that for the vehicles whatever the routes.
class Setting {
public:
    /// `source` must outlive it.
    Setting(const Transport& source, ModelOptions wanted);

    [[nodiscard]] bool as_defined() const { return options.purpose == Purpose::exchange; }
    [[nodiscard]] bool whole() const { return problem.variant.whole_vehicles; }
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

private:
    [[nodiscard]] double if_binding(double limit, GroupId group, double uses_per_vehicle) const;

    Table<AssetId, Table<NodeId, Period>> earliest_;
    Table<AssetId, double> most_;
    Table<GroupId, double> group_most_;
};

}  // namespace muster::dpm
