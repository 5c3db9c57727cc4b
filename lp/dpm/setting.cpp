#include "muster/lp/dpm/setting.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/network/packing.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::dpm {
namespace {

/// The most packed vehicles that a convoy needs on one leg. On shared ones, each unit may fill a gap in another load.
double packed_vehicles(const Transport& transport, ComponentId convoy, AssetId asset) {
    std::vector<Stowage> stowage;
    std::vector<double> units;
    for (const Item& item : transport.problem.components[convoy].items) {
        stowage.push_back(transport.stowage[convoy][units.size()][asset]);
        units.push_back(stowage.back().allowed ? item.quantity : 0);
    }
    if (transport.problem.assets[asset].shared) return std::accumulate(units.begin(), units.end(), 0.0);
    return vehicles_of(pack(stowage, units));
}

/// As if each convoy took fresh vehicles wherever it can: at each stop, or on a shared asset in each period.
double useful_vehicles(const Transport& transport, AssetId asset) {
    const Problem& problem = transport.problem;
    const auto transfers = std::ranges::count(problem.nodes, NodeKind::transfer, &Node::kind);
    double vehicles = 0;
    for (const ComponentId id : problem.components.ids()) {
        if (problem.variant.packed_vehicles) {
            vehicles += packed_vehicles(transport, id, asset) * (1.0 + static_cast<double>(transfers));
            continue;
        }
        const Component& convoy = problem.components[id];
        Usage need{};
        for (std::size_t item = 0; item < convoy.items.size(); ++item)
            for (int d = 0; d < dimensions; ++d)
                need[d] += convoy.items[item].quantity * transport.stowage[id][item][asset].usage[d];
        const Period periods = std::max(0, convoy.latest_arrival - convoy.earliest_departure);
        const double changes = problem.assets[asset].shared ? periods : 1.0 + static_cast<double>(transfers);
        vehicles += std::ceil(std::ranges::max(need)) * changes;
    }
    return vehicles;
}

}  // namespace

Setting::Setting(const Transport& source, ModelOptions wanted)
    : transport(source), problem(source.problem), options(wanted), group_most_(problem.groups.size()) {
    for (const AssetId id : problem.assets.ids()) {
        const Asset& asset = problem.assets[id];
        earliest_.push_back(earliest_vehicle(transport, id));
        const double count = whole() ? std::floor(asset.count) : asset.count;
        most_.push_back(as_defined() ? count : std::min(count, useful_vehicles(transport, id)));
        group_most_[asset.group] += most_.back();
    }
}

double Setting::if_binding(double limit, GroupId group, double uses_per_vehicle) const {
    if (as_defined()) return limit;
    if (!options.capacities || limit >= uses_per_vehicle * group_most_[group]) return infinity;
    return whole() ? std::floor(limit) : limit;
}

double Setting::capacity(NodeId node, GroupId group) const {
    // Equation (5) counts a vehicle as it arrives, and again as it leaves or stays.
    return if_binding(problem.nodes[node].capacity[group], group, transport.is_server(node) ? 2 : 1);
}

double Setting::capacity(ArcId arc, GroupId group) const {
    return if_binding(problem.arcs[arc].capacity[group], group, 1);
}

bool Setting::has_limits() const {
    for (const GroupId group : problem.groups.ids()) {
        for (const NodeId node : problem.nodes.ids())
            if (capacity(node, group) < infinity) return true;
        for (const ArcId arc : problem.arcs.ids())
            if (capacity(arc, group) < infinity) return true;
    }
    return false;
}

double Setting::room(ArcId arc, GroupId group) const {
    const NodeId tail = problem.arcs[arc].from;
    const NodeId head = problem.arcs[arc].to;
    double limit = capacity(arc, group);
    if (problem.nodes[tail].kind != NodeKind::parking) limit = std::min(limit, capacity(tail, group));
    if (problem.nodes[head].kind != NodeKind::parking)
        limit = std::min(limit, capacity(head, group) / (transport.is_server(head) ? 2 : 1));
    return whole() ? std::floor(limit) : limit;
}

}  // namespace muster::dpm
