#include "muster/instances/random_instance.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "muster/instances/io/fields.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

struct Shape {
    int least_nodes, most_nodes;
    Period least_horizon, most_horizon;
    int most_components, most_items;
    int longest_arc;  ///< At a usual speed of 60 a period.
    double handling;  ///< The chance that loading takes a period, and that unloading does.
};

constexpr std::array<Shape, 3> shapes = {{
    {3, 5, 6, 10, 2, 2, 70, 0.25},
    {4, 7, 12, 16, 3, 2, 110, 0.5},
    {5, 9, 18, 26, 3, 3, 150, 0.7},
}};

std::string numbered(const std::string& stem, std::size_t number) { return stem + std::to_string(number); }

/// Draws each random number in a statement or a braced list of its own, where C++ fixes the order.
class Sampler {
public:
    Sampler(std::uint64_t seed, RandomSize size)
        : shape_(shapes.at(static_cast<std::size_t>(size))), random_(mix(seed, static_cast<std::uint64_t>(size))) {
        instance_.name = "random" + std::to_string(seed);
    }

    Instance run() {
        instance_.horizon = random_.between(shape_.least_horizon, shape_.most_horizon);
        if (random_.chance(0.3)) instance_.pax_weight = 0.25;
        add_nodes();
        add_roads();
        add_road_assets();
        if (random_.chance(0.55)) add_line_haul();
        const int components = random_.between(2, shape_.most_components);
        for (int added = 0; added < components; ++added) add_component();
        if (random_.chance(0.45)) add_precedence();
        const double tightness = pick<double>({0, 0.15, 0.45});
        for (NodeRecord& node : instance_.nodes) constrain(node, tightness);
        for (ArcRecord& arc : instance_.arcs) constrain(arc, tightness);
        return instance_;
    }

private:
    double number(int low, int high) { return random_.between(low, high); }
    Period handling_time() { return random_.chance(shape_.handling) ? 1 : 0; }

    template <class Value>
    Value pick(const std::vector<Value>& values) {
        return values[random_.next() % values.size()];
    }

    /// The first node is the usual origin and the second the usual destination.
    void add_nodes() {
        int room = random_.between(shape_.least_nodes, shape_.most_nodes);
        for (; room > 0; --room) {
            const std::size_t position = instance_.nodes.size();
            NodeRecord node{.id = numbered("n", position), .kind = NodeKind::terminal};
            if (position >= 2) {
                node.kind = pick<NodeKind>({NodeKind::terminal, NodeKind::transfer, NodeKind::transfer,
                                            NodeKind::junction, NodeKind::junction, NodeKind::parking});
            } else if (random_.chance(0.15)) {
                node.kind = NodeKind::transfer;
            }
            if (node.kind == NodeKind::terminal || node.kind == NodeKind::transfer) stops_.push_back(node.id);
            if (stops_.back() == node.id && room > 2 && random_.chance(0.12)) {
                node.parking.emplace();
                --room;
            }
            instance_.nodes.push_back(node);
        }
    }

    void add_arc(const std::string& from, const std::string& to, Mode mode, double two_way_chance) {
        if (from == to) return;
        instance_.arcs.push_back({.id = numbered(std::string(keyword(mode)), instance_.arcs.size()),
                                  .from = from,
                                  .to = to,
                                  .mode = mode,
                                  .length = random_.chance(0.04) ? 0 : number(20, shape_.longest_arc),
                                  .two_way = random_.chance(two_way_chance)});
    }

    /// Every other node lies on a detour between the first two, or between earlier ones.
    void add_roads() {
        std::vector<std::string> joined = {"n0", "n1"};
        if (instance_.nodes.size() == 2 || random_.chance(0.4)) add_arc("n0", "n1", Mode::road, 0.85);
        for (std::size_t position = 2; position < instance_.nodes.size(); ++position) {
            const std::string& node = instance_.nodes[position].id;
            const bool on_main_road = position == 2 || random_.chance(0.4);
            add_arc(on_main_road ? "n0" : pick(joined), node, Mode::road, 0.9);
            add_arc(node, on_main_road ? "n1" : pick(joined), Mode::road, 0.9);
            joined.push_back(node);
        }
    }

    AssetRecord& add_asset(const std::string& id, Mode mode, Carries carries, int price) {
        AssetRecord asset{.id = id, .mode = mode, .carries = carries};
        asset.location = random_.chance(0.7) ? "n0" : pick(instance_.nodes).id;
        if (random_.chance(0.25)) asset.ready = random_.between(1, instance_.horizon / 4);
        asset.speed = random_.chance(0.7) ? 60 : pick<double>({40, 90});
        asset.load_time = handling_time();
        asset.unload_time = handling_time();
        asset.fixed_cost = random_.chance(0.05) ? 0 : number(price / 2, price);
        asset.empty_cost = number(0, 5);
        asset.loaded_cost = asset.empty_cost + number(0, 3);
        if (random_.chance(0.15)) asset.shared = mode == Mode::road;
        return instance_.assets.emplace_back(asset);
    }

    void add_road_assets() {
        AssetRecord& truck = add_asset("truck", Mode::road, Carries::mix, 3000);
        truck.source = "organic";
        truck.count = number(1, 6);
        truck.weight_cap = 10;
        truck.volume_cap = 30;
        truck.pax_volume = number(0, 2);
        if (random_.chance(0.4)) truck.seats = number(10, 20);

        AssetRecord& hired =
            add_asset("hired", Mode::road, random_.chance(0.5) ? Carries::both : Carries::cargo, 12000);
        hired.source = "civilian";
        hired.group = pick<std::string>({"", "truck", "heavy"});
        if (random_.chance(0.6)) hired.count = number(3, 9);
        hired.weight_cap = 24;
        if (random_.chance(0.7)) hired.volume_cap = 40;
        if (random_.chance(0.4)) hired.lane_cap = 12;
        if (hired.carries == Carries::both) hired.seats = number(4, 12);

        if (!random_.chance(0.3)) return;
        AssetRecord& bus = add_asset("bus", Mode::road, Carries::pax, 3000);
        bus.count = number(0, 3);
        bus.seats = 45;
    }

    /// A second mode between two stops, at times through a node that is no stop.
    void add_line_haul() {
        const auto mode = pick<Mode>({Mode::rail, Mode::rail, Mode::rail, Mode::air, Mode::sea, Mode::river});
        const std::string from = random_.chance(0.5) ? "n0" : pick(stops_);
        std::string to = random_.chance(0.5) ? "n1" : pick(stops_);
        if (to == from) to = from == "n1" ? "n0" : "n1";
        const std::string via = random_.chance(0.5) ? pick(instance_.nodes).id : from;
        add_arc(from, via, mode, 0.8);
        add_arc(via, to, mode, 0.8);

        AssetRecord& liner = add_asset("liner", mode, random_.chance(0.7) ? Carries::both : Carries::mix, 14000);
        liner.source = "common";
        liner.location = random_.chance(0.8) ? from : to;
        liner.count = number(1, 2);
        liner.weight_cap = number(40, 120);
        liner.volume_cap = number(100, 250);
        liner.seats = number(30, 90);
        if (random_.chance(0.5)) liner.lane_cap = number(10, 40);
    }

    std::string asset_or_group() {
        const AssetRecord asset = pick(instance_.assets);
        return random_.chance(0.5) ? asset.id : io::group_of(asset);
    }

    std::vector<ItemRecord> some_items() {
        std::vector<ItemRecord> stock = {
            {.name = "staff", .quantity = number(5, 40), .pax = true},
            {.name = "water", .quantity = number(4, 25), .weight = 1.2, .volume = 1.2},
            {.name = "tents", .quantity = number(4, 25), .weight = 0.2, .volume = 2.5},
            {.name = "digger", .quantity = number(1, 2), .weight = number(7, 16), .volume = 28, .length = 7},
        };
        std::vector<ItemRecord> items;
        for (int count = random_.between(1, shape_.most_items); count > 0; --count) {
            ItemRecord& item = items.emplace_back(pick(stock));
            std::erase(stock, item);
            if (!random_.chance(0.15)) continue;
            item.carried_by = {item.pax ? "truck" : "hired"};
            if (const std::string other = asset_or_group(); other != item.carried_by[0])
                item.carried_by.push_back(other);
        }
        return items;
    }

    void add_component() {
        const Period last = instance_.horizon - 1;
        ComponentRecord component{.id = numbered("g", instance_.components.size() + 1), .unit = "unit"};
        component.origin = random_.chance(0.65) ? "n0" : pick(stops_);
        component.destination = random_.chance(0.65) ? "n1" : pick(stops_);
        if (component.destination == component.origin) component.destination = component.origin == "n1" ? "n0" : "n1";
        component.earliest_departure = random_.between(0, last / 4);
        component.latest_arrival = last - random_.between(0, last / 5);
        component.earliest_arrival = random_.between(0, component.latest_arrival);
        component.items = some_items();
        instance_.components.push_back(component);
    }

    void add_precedence() {
        PrecedenceRecord order{.first = "g1", .then = instance_.components.back().id, .min_lag = random_.between(0, 2)};
        if (random_.chance(0.5)) std::swap(order.first, order.then);
        if (random_.chance(0.4)) order.max_lag = order.min_lag + random_.between(0, 1);
        instance_.precedence.push_back(order);
    }

    GroupLimits some_limits(double chance, int least) {
        GroupLimits limits;
        for (const AssetRecord& asset : instance_.assets) {
            if (random_.chance(chance)) limits.entries[io::group_of(asset)] = number(least, least + 4);
        }
        return limits;
    }

    void constrain(NodeRecord& node, double tightness) {
        node.capacity = some_limits(tightness, node.kind == NodeKind::parking ? 0 : 2);
        if (node.parking) node.parking = some_limits(0.4, 0);
    }

    void constrain(ArcRecord& arc, double tightness) {
        arc.capacity = some_limits(tightness / 2, 1);
        if (random_.chance(0.07)) arc.closed_to_assets = {asset_or_group()};
        if (random_.chance(0.07)) arc.closed_to_items = {pick(pick(instance_.components).items).name};
        for (const AssetRecord& asset : instance_.assets) {
            if (asset.mode != arc.mode || !random_.chance(0.08)) continue;
            PerAssetRecord& given = arc.per_asset.entries[asset.id];
            if (random_.chance(0.6)) given.time = random_.between(0, 3);
            if (random_.chance(0.5)) given.empty_cost = std::floor(arc.length * asset.empty_cost * random_.fraction());
            if (random_.chance(0.5)) given.loaded_cost = arc.length * asset.empty_cost + number(0, 600);
            if (given == PerAssetRecord()) arc.per_asset.entries.erase(asset.id);
        }
    }

    Shape shape_;
    Random random_;
    Instance instance_;
    std::vector<std::string> stops_;
};

}  // namespace

Instance random_instance(std::uint64_t seed, RandomSize size) { return Sampler(seed, size).run(); }

}  // namespace muster
