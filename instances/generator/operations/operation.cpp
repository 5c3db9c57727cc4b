#include "muster/instances/generator/operations/operation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "muster/instances/generator/operations/theatre.hpp"
#include "muster/instances/limits.hpp"
#include "muster/support/error.hpp"
#include "muster/support/text.hpp"

namespace muster::generator {
namespace {

struct Shape {
    std::string_view name;
    Theatre (*draw)(Random&);
};
constexpr std::array<Shape, 3> shapes{
    {{"islands", islands_theatre}, {"overland", overland_theatre}, {"airlift", airlift_theatre}}};

/// With fewer, the longest routes have more arcs than a window has periods. More would only make booking slow.
constexpr Period fewest_periods = 24, most_periods = 2400;
/// A convoy that cannot be booked gets another window, in the end another convoy takes its place, and if those fail too
/// the fleet grows.
constexpr int windows_per_convoy = 30, convoys_per_growth = 10;

const Shape& checked_shape(const OperationRecipe& recipe) {
    const auto require = [](std::string_view what, double value, double low, double high) {
        if (value >= low && value <= high) return;
        throw InputError(fmt::format("{} must be from {} to {}, found {}", what, low, high, value));
    };
    require("components", recipe.components, 1, limits::components);
    require("horizon", recipe.horizon, fewest_periods, most_periods);
    require("capacity", recipe.capacity.value_or(0), 0, 100);
    const auto* const shape = std::ranges::find(shapes, recipe.shape, &Shape::name);
    if (shape != shapes.end()) return *shape;
    throw InputError(fmt::format("there is no shape {}; the shapes are {}", in_quotes(recipe.shape),
                                 joined(operation_shapes(), ", ")));
}

std::string name_of(const OperationRecipe& recipe) {
    if (!recipe.name.empty()) return recipe.name;
    std::string name = fmt::format("{}{:03}", recipe.shape, recipe.components);
    if (recipe.horizon != usual_horizon) name += fmt::format("-horizon{}", recipe.horizon);
    if (recipe.capacity) name += fmt::format("-capacity{}", *recipe.capacity);
    return fmt::format("{}-seed{}", name, recipe.seed);
}

/// Moves each pool's prices by up to 15%.
void vary_prices(Theatre& theatre, Random& random) {
    for (AssetRecord& asset : theatre.fleet) {
        asset.fixed_cost = std::round(asset.fixed_cost * random.between(85, 115) / 1000) * 10;
        const int percent = random.between(85, 115);
        asset.loaded_cost = std::round(asset.loaded_cost * percent / 10) / 10;
        asset.empty_cost = std::round(asset.empty_cost * percent / 10) / 10;
    }
}

/// Divides the same span of time into another number of periods.
void set_periods(Theatre& theatre, Period horizon) {
    const auto convert = [&](Period& periods) { periods = (periods * horizon + usual_horizon / 2) / usual_horizon; };
    convert(theatre.shortest_window);
    convert(theatre.longest_window);
    for (AssetRecord& asset : theatre.fleet) {
        asset.speed = asset.speed * usual_horizon / horizon;
        for (Period* periods : {&asset.ready, &asset.load_time, &asset.unload_time}) convert(*periods);
    }
}

template <class Entry>
const Entry& one_of(const std::vector<Entry>& entries, Random& random) {
    return entries[random.next() % entries.size()];
}

ComponentRecord draw_convoy(const Theatre& theatre, Random& random) {
    ComponentRecord convoy{.origin = one_of(theatre.origins, random),
                           .destination = one_of(theatre.destinations, random),
                           .items = one_of(theatre.convoys, random)};
    const int percent = random.between(60, 140);
    for (ItemRecord& item : convoy.items) item.quantity = std::round(item.quantity * percent / 100);
    return convoy;
}

void draw_window(const Theatre& theatre, Period horizon, Random& random, ComponentRecord& convoy) {
    const Period length = random.between(theatre.shortest_window, theatre.longest_window);
    convoy.earliest_departure = random.between(0, horizon - 1 - length);
    convoy.latest_arrival = convoy.earliest_departure + length;
}

Component resolved(const Problem& problem, const ComponentRecord& convoy) {
    const auto node = [&](const std::string& id) {
        return NodeId(static_cast<int>(std::ranges::find(problem.nodes, id, &Node::id) - problem.nodes.begin()));
    };
    Component component{convoy.id,
                        "",
                        node(convoy.origin),
                        node(convoy.destination),
                        convoy.earliest_departure,
                        0,
                        convoy.latest_arrival,
                        {}};
    for (const ItemRecord& item : convoy.items)
        component.items.push_back({item.name, item.quantity, item.pax, item.weight, item.volume, 0, {}});
    return component;
}

/// Adds one more of the theatre's fleet.
void reinforce(const Theatre& theatre, Problem& problem) {
    for (const AssetId id : problem.assets.ids()) problem.assets[id].count += theatre.fleet[id.index].count.value_or(0);
}

ComponentRecord book_convoy(const Theatre& theatre, Problem& problem, Dispatcher& dispatcher, Random& random) {
    for (int drawn = 1;; ++drawn) {
        ComponentRecord convoy = draw_convoy(theatre, random);
        for (int window = 0; window < windows_per_convoy; ++window) {
            draw_window(theatre, problem.horizon, random, convoy);
            if (dispatcher.book(resolved(problem, convoy))) return convoy;
        }
        if (drawn % convoys_per_growth == 0) reinforce(theatre, problem);
    }
}

/// Limits the shared vehicles at the transfer nodes that they can reach. There is ample room when all of them can
/// arrive and leave in one period.
void limit_transfer_nodes(const Problem& problem, double share, Operation& operation) {
    for (const GroupId group : problem.groups.ids()) {
        double vehicles = 0;
        std::vector<NodeId> reached;
        for (const AssetId id : problem.assets.ids()) {
            if (problem.assets[id].group != group || !problem.assets[id].shared) continue;
            vehicles += problem.assets[id].count;
            for (const Arc& arc : problem.arcs) {
                if (arc.access[id].open) reached.push_back(arc.to);
            }
        }
        const Table<NodeId, double> peaks = peaks_of(problem, operation.dispatch, group);
        for (const NodeId node : reached) {
            operation.instance.nodes[node.index].capacity.entries[problem.groups[group]] =
                std::max({2.0, peaks[node], std::ceil(share * 2 * vehicles)});
        }
    }
}

}  // namespace

Operation draw_operation(const OperationRecipe& recipe) {
    // The map and the prices depend on the seed alone, so that sizes can be compared.
    Random random(recipe.seed);
    Theatre theatre = checked_shape(recipe).draw(random);
    vary_prices(theatre, random);
    set_periods(theatre, recipe.horizon);
    random = Random(mix(recipe.seed, static_cast<std::uint64_t>(recipe.components)));

    Instance instance{.name = name_of(recipe),
                      .horizon = recipe.horizon,
                      .nodes = theatre.nodes,
                      .arcs = theatre.arcs,
                      .assets = theatre.fleet,
                      .notes = fmt::format("Generated from seed {}. Kilometres, tonnes, cubic metres.", recipe.seed)};
    // An instance is not valid without a component.
    instance.components = {{.id = "c",
                            .origin = theatre.origins.front(),
                            .destination = theatre.destinations.front(),
                            .items = {people(1)}}};
    Problem problem = expand(instance);
    instance.components.clear();
    for (int served = theatre.convoys_per_fleet; served < recipe.components; served += theatre.convoys_per_fleet)
        reinforce(theatre, problem);

    Dispatcher dispatcher(problem);
    for (int number = 1; number <= recipe.components; ++number) {
        instance.components.push_back(book_convoy(theatre, problem, dispatcher, random));
        instance.components.back().id = fmt::format("c{}", number);
    }
    for (const AssetId id : problem.assets.ids()) instance.assets[id.index].count = problem.assets[id].count;
    Operation operation{std::move(instance), dispatcher.dispatch()};
    if (recipe.capacity) limit_transfer_nodes(problem, *recipe.capacity, operation);
    return operation;
}

}  // namespace muster::generator

namespace muster {

std::vector<std::string> operation_shapes() {
    std::vector<std::string> names;
    names.reserve(generator::shapes.size());
    for (const generator::Shape& shape : generator::shapes) names.emplace_back(shape.name);
    return names;
}

Instance generate_operation(const OperationRecipe& recipe) { return generator::draw_operation(recipe).instance; }

}  // namespace muster
