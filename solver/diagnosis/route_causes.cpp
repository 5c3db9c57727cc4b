#include "muster/solver/diagnosis/route_causes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "muster/instances/clock.hpp"
#include "muster/instances/keywords.hpp"
#include "muster/instances/limits.hpp"
#include "muster/plan/words.hpp"
#include "muster/solver/diagnosis/one_way.hpp"
#include "muster/support/text.hpp"

namespace muster {
namespace {

Problem with_longest_horizon(Problem problem) {
    problem.horizon = limits::periods;
    return problem;
}

}  // namespace

RouteCauses::RouteCauses(const Problem& problem)
    : transport_(with_longest_horizon(problem)),
      vehicles_(first_vehicles(transport_)),
      everywhere_(vehicles_everywhere(transport_)) {}

std::vector<Plan::Reason> RouteCauses::of(ComponentId id) const {
    const Problem& problem = transport_.problem;
    const Component& component = problem.components[id];
    const std::string name = in_quotes(component.id);
    const std::string trip = fmt::format("from {} to {}", in_quotes(problem.nodes[component.origin].id),
                                         in_quotes(problem.nodes[component.destination].id));
    const FastestRoute fastest = fastest_route(transport_, id, everywhere_);
    const FastestRoute waiting = fastest_route(transport_, id, vehicles_);
    const std::string window = fmt::format("The window of component {} closes at {}", name,
                                           period_text(problem.clock, component.latest_arrival));
    std::vector<Plan::Reason> reasons;
    const auto add = [&](const char* cause, const std::string& message) {
        reasons.push_back({cause, message, {component.id}});
    };
    if (fastest.arrival == never) {
        add("no_route",
            fmt::format("Component {} has no route {} that is open to all its items and to assets that can carry them. "
                        "Arcs are one-way unless two_way is set, and modes change only at transfer nodes.",
                        name, trip));
    } else if (fastest.arrival > component.latest_arrival) {
        const bool waits = waiting.arrival > fastest.arrival && waiting.arrival < never;
        add("window", fmt::format("{}, and its fastest route arrives {}{}", window, late_route(id, fastest),
                                  waits ? fmt::format(" With the wait for vehicles, it needs {}.",
                                                      waiting.arrival - component.latest_arrival)
                                        : ""));
    } else if (waiting.arrival == never) {
        add("no_vehicles",
            fmt::format(
                "On every route of component {} {} there is a part that no vehicle able to carry its items can reach.",
                name, trip));
    } else {
        add("vehicles_late", fmt::format("{}. It has to wait for vehicles, and then its fastest route arrives {}",
                                         window, late_route(id, waiting)));
    }
    if (waiting.arrival > fastest.arrival) add_stranded(id, fastest, reasons);
    return reasons;
}

std::string RouteCauses::late_route(ComponentId id, const FastestRoute& route) const {
    const Problem& problem = transport_.problem;
    std::string way = problem.nodes[problem.components[id].origin].id;
    for (const Step& step : route.steps) {
        const Arc& arc = problem.arcs[step.arc];
        way += fmt::format(" > {} ({}, {})", problem.nodes[arc.to].id, keyword(arc.mode), step.depart + step.pace);
    }
    return fmt::format("at {}: {}. It needs at least {} more.", period_text(problem.clock, route.arrival), way,
                       counted(route.arrival - problem.components[id].latest_arrival, "period"));
}

/// Names the assets that could carry an item from a stop of the route, where one-way arcs keep all of them away.
void RouteCauses::add_stranded(ComponentId id, const FastestRoute& route, std::vector<Plan::Reason>& reasons) const {
    std::set<std::pair<NodeId, AssetId>> wanted;
    for (const Step& step : route.steps) {
        const NodeId node = transport_.problem.arcs[step.arc].from;
        if (!transport_.is_stop(id, node)) continue;
        for (const Table<AssetId, Stowage>& item : transport_.stowage[id]) {
            std::vector<AssetId> carriers;
            for (const AssetId asset : item.ids()) {
                if (item[asset].allowed && transport_.passages[step.arc][asset].open) carriers.push_back(asset);
            }
            if (std::ranges::any_of(carriers, [&](AssetId asset) { return vehicles_[asset][node] <= step.depart; }))
                continue;
            for (const AssetId asset : carriers) {
                const std::string words =
                    wanted.emplace(node, asset).second ? stranded(transport_, asset, node, step.depart) : "";
                if (!words.empty()) reasons.push_back({"one_way", words, {transport_.problem.components[id].id}});
            }
        }
    }
}

}  // namespace muster
