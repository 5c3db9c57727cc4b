#include "muster/solver/diagnosis/fastest_route.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

#include "muster/instances/keywords.hpp"

namespace muster {
namespace {

template <class... Label>
using EarliestFirst =
    std::priority_queue<std::tuple<Period, Label...>, std::vector<std::tuple<Period, Label...>>, std::greater<>>;

/// The first period from `time` on in which a run may start on the arc.
Period next_open(const Arc& arc, Period time) {
    for (bool moved = true; std::exchange(moved, false);) {
        for (const PeriodRange& closed : arc.closed_during) {
            if (time < closed.first || time > closed.last) continue;
            time = closed.last + 1;
            moved = true;
        }
    }
    return time;
}

/// When a convoy that is at the arc's tail at `time` can be at its head: not before each item can, on its best asset.
Period crossing(const Transport& transport, ComponentId component, ArcId arc, Period time,
                const Availability& vehicles) {
    const NodeId tail = transport.problem.arcs[arc].from;
    Period slowest = time;
    for (const auto& stowage : transport.stowage[component]) {
        Period best = never;
        for (const AssetId asset : stowage.ids()) {
            const Passage& passage = transport.passages[arc][asset];
            if (!passage.open || !stowage[asset].allowed) continue;
            // A load that uses none of an asset's capacities needs none of its vehicles.
            const Period depart = stowage[asset].usage == Usage{} ? time : std::max(time, vehicles[asset][tail]);
            best = std::min(best, next_open(transport.problem.arcs[arc], depart) + passage.loaded_time);
        }
        slowest = std::max(slowest, best);
    }
    return slowest;
}

}  // namespace

Availability first_vehicles(const Transport& transport) {
    Availability vehicles;
    for (const AssetId asset : transport.problem.assets.ids()) vehicles.push_back(earliest_vehicle(transport, asset));
    return vehicles;
}

Availability vehicles_everywhere(const Transport& transport) {
    Availability vehicles;
    vehicles.resize(transport.problem.assets.size(), Table<NodeId, Period>(transport.problem.nodes.size(), 0));
    return vehicles;
}

FastestRoute fastest_route(const Transport& transport, ComponentId component, const Availability& vehicles) {
    const Problem& problem = transport.problem;
    const Component& convoy = problem.components[component];
    Table<NodeId, std::array<bool, keywords(Mode{}).size()>> reached(problem.nodes.size());
    std::vector<std::pair<Step, std::size_t>> trail(1);  // Each step, and the position of the one before it.
    EarliestFirst<NodeId, Mode, std::size_t> open;
    open.emplace(convoy.earliest_departure, convoy.origin, Mode{}, 0);
    while (!open.empty()) {
        const auto [time, node, mode, last] = open.top();
        open.pop();
        if (node == convoy.destination) {
            FastestRoute route{time};
            for (std::size_t at = last; at > 0; at = trail[at].second) route.steps.push_back(trail[at].first);
            std::ranges::reverse(route.steps);
            return route;
        }
        if (std::exchange(reached[node].at(static_cast<std::size_t>(mode)), true)) continue;
        for (const ArcId id : transport.out[node]) {
            const Arc& arc = problem.arcs[id];
            // Away from its stops a convoy keeps its assets, and so its mode.
            if (!transport.usable[component][id] || (arc.mode != mode && !transport.is_stop(component, node))) continue;
            const Period arrival = crossing(transport, component, id, time, vehicles);
            if (arrival >= never) continue;
            open.emplace(arrival, arc.to, arc.mode, trail.size());
            trail.emplace_back(Step{id, time, arrival - time}, last);
        }
    }
    return {};
}

}  // namespace muster
