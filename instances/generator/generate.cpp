#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "muster/instances/generator.hpp"
#include "muster/instances/generator/geography.hpp"
#include "muster/instances/generator/witness.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"

// The same bytes on every platform: only exactly rounded arithmetic is used, and each random number is drawn in a
// statement or a braced list of its own, where C++ fixes the order.

namespace muster {
namespace {

using namespace generator;

constexpr double road_speed = 50;  // Kilometres an hour, which is Table 2's 1.2 minutes a kilometre.

void check(const Recipe& recipe) {
    const auto require = [](std::string_view what, auto value, std::int64_t low, std::int64_t high) {
        if (value >= static_cast<decltype(value)>(low) && value <= static_cast<decltype(value)>(high)) return;
        throw InputError(fmt::format("{} must be from {} to {} with these sizes, found {}", what, low, high, value));
    };
    require("destinations", recipe.destinations, 1, 100);
    require("transfer points", recipe.transfer_points, 2, 100);
    require("nodes", recipe.nodes, origin_count + recipe.destinations + recipe.transfer_points, 1000);
    const int line_haul = line_haul_arcs(recipe.transfer_points);
    require("arcs", recipe.arcs, line_haul + 2 * (recipe.nodes - 1),
            line_haul + std::min(recipe.nodes - 1, 20) * recipe.nodes);
    require("components", recipe.components, 1, limits::components);
    require("items", recipe.items, 1, static_cast<int>(limits::items) / recipe.components);
    require("horizon", recipe.horizon, 1, limits::periods);
    require("window", recipe.window, 1, recipe.horizon);
    require("trip", recipe.trip, 1, recipe.horizon);
    require("spare time", recipe.most_spare_time.value_or(0), 0, limits::periods);
    require("capacity", recipe.capacity, 0, 100);
    require("refinement", recipe.refinement, 1, limits::periods / recipe.horizon);
}

/// A small cheap pool at one origin, a dear one for hire at another, and a train and a ship at the first transfer
/// point.
std::vector<AssetRecord> draw_assets(Random random) {
    const auto price = [&](int usual) { return std::round(usual / 100.0 * random.between(90, 110) / 100) * 100; };
    const AssetRecord carrier{.id = "own-carrier",
                              .group = "carrier",
                              .location = origin_id(0),
                              .source = "organic",
                              .weight_cap = 75,
                              .volume_cap = 110,
                              .speed = road_speed,
                              .load_time = 1,
                              .unload_time = 1,
                              .fixed_cost = price(125'000),
                              .loaded_cost = 5,
                              .empty_cost = 3};
    const AssetRecord truck{.id = "own-truck",
                            .group = "truck",
                            .location = origin_id(0),
                            .source = "organic",
                            .carries = Carries::mix,
                            .weight_cap = 10,
                            .volume_cap = 36,
                            .pax_volume = 1.2,
                            .speed = road_speed,
                            .load_time = 1,
                            .unload_time = 1,
                            .fixed_cost = price(60'000),
                            .loaded_cost = 2,
                            .empty_cost = 1.25};
    const Period notice = random.between(4, 6);
    const auto for_hire = [&](AssetRecord asset, int usual_price) {
        asset.id = "hired-" + asset.group;
        asset.location = origin_id(2);
        asset.source = "civilian";
        asset.ready = notice;
        asset.fixed_cost = price(usual_price);
        asset.loaded_cost *= 1.25;
        asset.empty_cost += 0.5;
        return asset;
    };
    return {
        carrier,
        truck,
        for_hire(carrier, 180'000),
        for_hire(truck, 90'000),
        {.id = "train",
         .mode = Mode::rail,
         .location = transfer_id(0),
         .source = "common",
         .count = 1,
         .ready = 2,
         .carries = Carries::both,
         .weight_cap = 1000,
         .volume_cap = 2000,
         .lane_cap = 300,
         .seats = 450,
         .speed = 70,
         .load_time = 1,
         .unload_time = 1,
         .fixed_cost = price(550'000),
         .loaded_cost = 26,
         .empty_cost = 16},
        {.id = "ship",
         .mode = Mode::sea,
         .location = transfer_id(0),
         .source = "civilian",
         .count = 1,
         .ready = 4,
         .carries = Carries::both,
         .weight_cap = 2400,
         .volume_cap = 5200,
         .lane_cap = 650,
         .seats = 600,
         .speed = 40,
         .load_time = 2,
         .unload_time = 2,
         .fixed_cost = price(650'000),
         .loaded_cost = 32,
         .empty_cost = 20},
    };
}

/// Tonnes, cubic metres and metres. The four kinds take turns, so that even four items hold people and cargo.
ItemRecord draw_item(int kind, Random& random) {
    const auto number = [&](int low, int high) { return static_cast<double>(random.between(low, high)); };
    switch (kind % 4) {
        case 0:
            return {.name = "armour",
                    .quantity = number(6, 12),
                    .weight = number(38, 58),
                    .volume = number(65, 90),
                    .length = number(7, 9)};
        case 1:
            return {.name = "troops", .quantity = number(220, 400), .pax = true};
        case 2:
            return {.name = "pallets",
                    .quantity = number(80, 160),
                    .weight = number(50, 130) / 100,
                    .volume = number(12, 24) / 10};
        default:
            return {.name = "vehicles",
                    .quantity = number(10, 22),
                    .weight = number(3, 9),
                    .volume = number(18, 34),
                    .length = number(4, 6)};
    }
}

std::vector<ComponentRecord> draw_components(const Recipe& recipe, Random& random) {
    std::vector<ComponentRecord> components;
    for (int at = 0; at < recipe.components; ++at) {
        // With few destinations each round of four shifts by one, so that later rounds do not repeat the first trips.
        const int slot =
            recipe.destinations > origin_count ? at % recipe.destinations : (at + at / origin_count) % origin_count;
        ComponentRecord component{.id = fmt::format("g{}", at + 1),
                                  .unit = fmt::format("U{}", at % origin_count + 1),
                                  .origin = origin_id(at % origin_count),
                                  .destination = destination_id(std::min(slot, recipe.destinations - 1))};
        for (int position = 0; position < recipe.items; ++position) {
            ItemRecord& item = component.items.emplace_back(draw_item(at + at / origin_count + position, random));
            item.name += std::to_string(position / 4 + 1);
            // A longer list is mostly a finer one: sixteen times the items make a convoy four times as large.
            item.quantity = std::max(1.0, std::round(item.quantity / std::sqrt(recipe.items)));
        }
        components.push_back(component);
    }
    return components;
}

/// Trip times are a step function of the scale, with handling times on top, so the scale is found by bisection.
Instance scale_to_trip(const Instance& instance, Period trip) {
    constexpr int halvings = 12;
    double low = 0;
    double high = 2 * trip * road_speed / 1000;
    for (int step = 0; step < halvings; ++step) {
        const double middle = (low + high) / 2;
        const Problem problem = expand(scaled(instance, middle));
        double total = 0;
        for (const Component& component : problem.components) total += trip_time(problem, component);
        (total < 1.0 * trip * problem.components.count() ? low : high) = middle;
    }
    return scaled(instance, high);
}

/// Four components leave at about the same time. More are spread out, as far as the horizon allows.
void set_windows(Instance& instance, const Recipe& recipe, Random& random) {
    constexpr Period longest_notice = 12;
    const Period room = recipe.horizon - recipe.window - recipe.trip - longest_notice;
    const Period spread = std::max(0, std::min(room, recipe.horizon / 20 * (recipe.components - origin_count)));
    Problem problem = expand(instance);
    for (const ComponentId id : problem.components.ids()) {
        Component& component = problem.components[id];
        component.earliest_departure = random.between(longest_notice / 2, longest_notice + spread);
        const Period soonest = soonest_arrival(problem, component);
        if (soonest >= recipe.horizon) {
            throw InputError(fmt::format(
                "component {} cannot arrive before period {}; shorten the trip or lengthen the horizon of {}",
                component.id, soonest, recipe.horizon));
        }
        const Period wanted = component.earliest_departure + trip_time(problem, component) + random.between(0, 6);
        ComponentRecord& record = instance.components[static_cast<std::size_t>(id.index)];
        record.earliest_departure = component.earliest_departure;
        record.latest_arrival = std::clamp(wanted + recipe.window - 1, soonest, recipe.horizon - 1);
        record.earliest_arrival = record.latest_arrival - recipe.window + 1;
        if (!recipe.most_spare_time) continue;
        const Period last_departure = record.latest_arrival - trip_time(problem, component);
        record.earliest_departure = std::max(record.earliest_departure, last_departure - *recipe.most_spare_time);
    }
}

/// In a random order if the witness can keep it, else in the other, and without a lag if neither leaves room for one.
void add_precedence(Instance& instance, Random& random) {
    const Problem problem = expand(instance);
    const Component* first = &problem.components[ComponentId(problem.components.count() - 2)];
    const Component* then = &problem.components.back();
    const auto slack = [&] {
        return then->latest_arrival - std::max(first->earliest_arrival, soonest_arrival(problem, *first));
    };
    if (random.chance(0.5)) std::swap(first, then);
    if (slack() < 1) std::swap(first, then);
    if (slack() < 0) std::swap(first, then);
    instance.precedence.push_back({.first = first->id, .then = then->id, .min_lag = std::min(1, slack())});
}

void refine(Instance& instance, int parts) {
    instance.horizon *= parts;
    for (AssetRecord& asset : instance.assets) {
        asset.speed /= parts;
        for (Period* time : {&asset.ready, &asset.load_time, &asset.unload_time}) *time *= parts;
    }
    for (ComponentRecord& component : instance.components) {
        component.earliest_departure *= parts;
        component.earliest_arrival *= parts;
        component.latest_arrival = (component.latest_arrival + 1) * parts - 1;
    }
    for (PrecedenceRecord& order : instance.precedence) order.min_lag *= parts;
}

/// The hired pool could move everything at once. The cheap pool could move half of the largest convoy.
void set_fleet(Instance& instance, const Problem& problem, AssetId hired) {
    double total = 0;
    double largest = 0;
    for (const Component& component : problem.components) {
        total += vehicles_for(problem, component, hired);
        largest = std::max(largest, vehicles_for(problem, component, hired));
    }
    for (AssetRecord& asset : instance.assets) {
        if (asset.group != problem.groups[problem.assets[hired].group]) continue;
        asset.count = asset.source == "organic" ? std::max(1.0, std::floor(largest / 2)) : total;
    }
}

/// Room for the largest convoy to arrive and stay, on these vehicles alone, beside those of the others that call there.
double ample_capacity(const Problem& problem, NodeId node, const Table<ComponentId, double>& vehicles) {
    const bool serves_all = problem.nodes[node].kind == NodeKind::transfer ||
                            std::any_of(problem.assets.begin(), problem.assets.end(),
                                        [&](const Asset& asset) { return asset.location == node; });
    double room = 2 * *std::max_element(vehicles.begin(), vehicles.end());
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        if (serves_all || component.origin == node || component.destination == node) room += vehicles[id];
    }
    return room;
}

void set_capacities(Instance& instance, const Problem& problem, AssetId hired, double share) {
    Table<ComponentId, double> vehicles;
    for (const Component& component : problem.components)
        vehicles.push_back(vehicles_for(problem, component, hired, true));
    const Table<NodeId, double> peaks = witness_peaks(problem, hired);
    const std::string& group = problem.groups[problem.assets[hired].group];
    for (const NodeId node : problem.nodes.ids()) {
        if (problem.nodes[node].kind == NodeKind::junction) continue;
        const double ample = ample_capacity(problem, node, vehicles);
        instance.nodes[static_cast<std::size_t>(node.index)].capacity.entries[group] =
            std::max({1.0, peaks[node], std::ceil(share * ample)});
    }
}

}  // namespace

Instance generate(const Recipe& recipe) {
    check(recipe);
    // The map and the assets do not depend on the loads, so that the paper's five problems on one network share it.
    const std::uint64_t network_seed = mix(recipe.seed, static_cast<std::uint64_t>(recipe.nodes));
    Random random(mix(mix(network_seed, 2), static_cast<std::uint64_t>(recipe.items)));

    Instance instance = draw_map(recipe, Random(mix(network_seed, 0)));
    instance.name = recipe.name;
    instance.horizon = recipe.horizon;
    instance.notes = fmt::format("Generated from seed {}. Kilometres, tonnes, cubic metres; periods an hour: {}.",
                                 recipe.seed, recipe.refinement);
    instance.assets = draw_assets(Random(mix(network_seed, 1)));
    instance.components = draw_components(recipe, random);
    instance = scale_to_trip(instance, recipe.trip);
    set_windows(instance, recipe, random);
    if (recipe.precedence && recipe.components > 1) add_precedence(instance, random);
    refine(instance, recipe.refinement);

    const Problem problem = expand(instance);
    for (const AssetId hired : hired_assets) {
        set_fleet(instance, problem, hired);
        set_capacities(instance, problem, hired, recipe.capacity);
    }
    return instance;
}

}  // namespace muster
