#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

#include "muster/instances/clock.hpp"
#include "muster/instances/instance.hpp"
#include "muster/instances/io/fields.hpp"
#include "muster/instances/io/validate.hpp"

namespace muster {
namespace {

/// The same periods as ranges that are in order, apart, and within the horizon.
std::vector<PeriodRange> merged(std::vector<PeriodRange> ranges, Period horizon) {
    std::ranges::sort(ranges, {}, &PeriodRange::first);
    std::vector<PeriodRange> apart;
    for (const PeriodRange range : ranges) {
        if (range.first >= horizon) break;
        if (apart.empty() || apart.back().last + 1 < range.first) apart.push_back({range.first, range.first});
        apart.back().last = std::max(apart.back().last, std::min(range.last, horizon - 1));
    }
    return apart;
}

/// Turns a valid instance into a problem.
class Expansion {
public:
    Expansion(const Instance& instance, Variant variant) : instance_(instance) {
        problem_.name = instance.name;
        problem_.horizon = instance.horizon;
        problem_.pax_weight = instance.pax_weight;
        problem_.variant = variant;
        problem_.clock = make_clock(instance.start, instance.period_length);
    }

    Problem run() {
        for (const AssetRecord& asset : instance_.assets) add_group(io::group_of(asset));
        for (const NodeRecord& node : instance_.nodes) add_node(node);
        project_nodes();
        for (const NodeRecord& node : instance_.nodes) add_lot(node);
        for (const AssetRecord& asset : instance_.assets) add_asset(asset);
        for (const ArcRecord& arc : instance_.arcs) add_arc(arc);
        for (const NodeRecord& node : instance_.nodes) add_lot_arcs(node);
        for (const ComponentRecord& component : instance_.components) add_component(component);
        for (const PrecedenceRecord& order : instance_.precedence) {
            problem_.precedence.push_back(
                {components_.at(order.first), components_.at(order.then), order.min_lag, order.max_lag});
        }
        return std::move(problem_);
    }

private:
    void add_group(const std::string& name) {
        if (groups_.emplace(name, GroupId(problem_.groups.count())).second) problem_.groups.push_back(name);
    }

    [[nodiscard]] Table<GroupId, double> capacity(const GroupLimits& limits) const {
        Table<GroupId, double> vehicles(problem_.groups.size(), infinity);
        for (const auto& [group, limit] : limits.entries) vehicles[groups_.at(group)] = limit;
        return vehicles;
    }

    /// Which assets a list of asset ids and groups names.
    [[nodiscard]] Table<AssetId, bool> named_assets(const std::vector<std::string>& list) const {
        const std::set<std::string_view> names(list.begin(), list.end());
        Table<AssetId, bool> named;
        for (const AssetRecord& asset : instance_.assets) {
            named.push_back(names.contains(asset.id) || names.contains(io::group_of(asset)));
        }
        return named;
    }

    void add_node(const NodeRecord& node) {
        nodes_[node.id] = entrances_[node.id] = NodeId(problem_.nodes.count());
        problem_.nodes.push_back({node.id, node.kind, node.x, node.y, capacity(node.capacity)});
    }

    /// An equirectangular projection into kilometres, which is true to scale at the middle latitude.
    void project_nodes() {
        constexpr double kilometres_per_degree = 111.2;
        double south = infinity, north = -infinity, meridian = 0;
        for (const NodeRecord& node : instance_.nodes) {
            if (!node.lat || !node.lon) continue;
            if (south == infinity) meridian = *node.lon;
            south = std::min(south, *node.lat);
            north = std::max(north, *node.lat);
        }
        for (const NodeRecord& node : instance_.nodes) {
            if (!node.lat || !node.lon) continue;
            Node& drawn = problem_.nodes[nodes_.at(node.id)];
            drawn.x = kilometres_per_degree * std::remainder(*node.lon - meridian, 360) *
                      std::cos((south + north) / 360 * std::numbers::pi);
            drawn.y = kilometres_per_degree * *node.lat;
        }
    }

    void add_lot(const NodeRecord& node) {
        if (!node.parking) return;
        const Node owner = problem_.nodes[nodes_.at(node.id)];
        entrances_[node.id] = NodeId(problem_.nodes.count());
        problem_.nodes.push_back({io::lot_id(node), NodeKind::parking, owner.x, owner.y, capacity(*node.parking)});
    }

    void add_asset(const AssetRecord& asset) {
        const Variant variant = problem_.variant;
        assets_[asset.id] = AssetId(problem_.assets.count());
        problem_.assets.push_back({
            .id = asset.id,
            .group = groups_.at(io::group_of(asset)),
            .mode = asset.mode,
            .location = entrances_.at(asset.location),
            .source = asset.source,
            .count = variant.unlimited_fleet ? infinity : asset.count.value_or(infinity),
            .ready = asset.ready,
            .carries = asset.carries,
            .weight_cap = asset.weight_cap.value_or(infinity),
            .volume_cap = asset.volume_cap.value_or(infinity),
            .lane_cap = asset.lane_cap.value_or(infinity),
            .seats = asset.seats.value_or(infinity),
            .pax_volume = asset.pax_volume,
            .speed = asset.speed,
            .load_time = asset.load_time,
            .unload_time = asset.unload_time,
            .fixed_cost = asset.fixed_cost,
            .loaded_cost = asset.loaded_cost,
            .empty_cost = asset.empty_cost,
            .shared = variant.share_all || asset.shared.value_or(asset.mode != Mode::road),
        });
    }

    [[nodiscard]] Arc make_arc(const ArcRecord& record, NodeId from, NodeId to) const {
        Arc arc{record.id, from, to, record.mode, record.length, capacity(record.capacity), {}, record.closed_to_items};
        arc.closed_during = merged(record.closed_during, instance_.horizon);
        const Table<AssetId, bool> closed = named_assets(record.closed_to_assets);
        for (const AssetId asset : problem_.assets.ids()) {
            arc.access.emplace_back().open = problem_.assets[asset].mode == arc.mode && !closed[asset];
        }
        for (const auto& [name, given] : record.per_asset.entries) {
            ArcAccess& access = arc.access[assets_.at(name)];
            access = {access.open, given.time, given.loaded_cost, given.empty_cost};
        }
        return arc;
    }

    void add_arc(const ArcRecord& record) {
        Arc arc = make_arc(record, entrances_.at(record.from), entrances_.at(record.to));
        modes_[record.from].insert(record.mode);
        modes_[record.to].insert(record.mode);
        problem_.arcs.push_back(arc);
        if (!record.two_way) return;
        arc.id = io::reverse_id(record);
        std::swap(arc.from, arc.to);
        problem_.arcs.push_back(std::move(arc));
    }

    void add_lot_arcs(const NodeRecord& node) {
        if (!node.parking) return;
        const NodeId stop = nodes_.at(node.id);
        const NodeId lot = entrances_.at(node.id);
        for (const Mode mode : modes_[node.id]) {
            problem_.arcs.push_back(make_arc({.id = io::lot_arc_id(node, "in", mode), .mode = mode}, lot, stop));
            problem_.arcs.push_back(make_arc({.id = io::lot_arc_id(node, "out", mode), .mode = mode}, stop, lot));
        }
    }

    void add_component(const ComponentRecord& record) {
        std::vector<Item> items;
        for (const ItemRecord& item : record.items) {
            if (item.quantity == 0) continue;
            Table<AssetId, bool> carriers = named_assets(item.carried_by);
            if (item.carried_by.empty()) carriers.flip();
            items.push_back(
                {item.name, item.quantity, item.pax, item.weight, item.volume, item.length, std::move(carriers)});
        }
        components_[record.id] = ComponentId(problem_.components.count());
        problem_.components.push_back({record.id, record.unit, nodes_.at(record.origin), nodes_.at(record.destination),
                                       record.earliest_departure, record.earliest_arrival, record.latest_arrival,
                                       std::move(items), record.drop_cost});
    }

    const Instance& instance_;
    Problem problem_;
    std::map<std::string_view, GroupId> groups_;
    std::map<std::string_view, NodeId> nodes_;
    std::map<std::string_view, NodeId> entrances_;      ///< Where a node's arcs and assets go: its lot, or else itself.
    std::map<std::string_view, std::set<Mode>> modes_;  ///< Of the arcs at each node.
    std::map<std::string_view, AssetId> assets_;
    std::map<std::string_view, ComponentId> components_;
};

}  // namespace

Problem expand(const Instance& instance, Variant variant) {
    variant.whole_vehicles |= variant.packed_vehicles;
    io::Faults faults([&](const io::Path& path) {
        return io::Place{instance.name.empty() ? "instance" : instance.name, 0, path.text()};
    });
    io::validate(instance, variant, faults);
    return Expansion(instance, variant).run();
}

}  // namespace muster
