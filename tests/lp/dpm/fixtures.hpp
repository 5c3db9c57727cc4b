#pragma once

#include <algorithm>
#include <any>
#include <array>
#include <memory>
#include <string>

#include "muster/engine/search.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/network/restriction.hpp"
#include "muster/network/timetable.hpp"
#include "muster/network/transport.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::testing {

inline constexpr std::array<Variant, 4> each_variant{
    {{}, {.unlimited_fleet = true}, {.share_all = true}, {.whole_vehicles = true}}};

inline std::shared_ptr<const Transport> transport_of(const Instance& instance, Variant variant = {}) {
    return std::make_shared<const Transport>(expand(instance, variant));
}

inline SearchOptions exactly() {
    SearchOptions options;
    options.gap = 1e-7;
    return options;
}

inline SearchResult search_exactly(std::shared_ptr<const Relaxation> relaxation) {
    return Search(std::move(relaxation), exactly()).run();
}

inline const Schedule& schedule_in(const std::optional<Solution>& solution) {
    if (!solution) throw std::runtime_error("there is no solution");
    return std::any_cast<const Schedule&>(solution->content);
}

/// A restriction that rules out nothing.
inline Restriction everything(const Transport& transport) {
    const Problem& problem = transport.problem;
    Restriction restriction;
    for (const ComponentId id : problem.components.ids()) {
        ConvoyLimit& limit = restriction.convoys.emplace_back();
        for (const NodeId node : problem.nodes.ids())
            if (transport.is_stop(id, node))
                limit.stops.push_back({node, false, {0, problem.horizon}, {0, problem.horizon}});
        for (const StopLimit& from : limit.stops)
            for (const StopLimit& to : limit.stops)
                for (const Mode mode : {Mode::road, Mode::rail, Mode::air, Mode::sea, Mode::river})
                    if (from.node != to.node) limit.hops.push_back({from.node, to.node, mode});
    }
    return restriction;
}

/// 15 t go from A to B on 1.5 trucks, at 100 a truck and 2 a unit of length. Through the lots P and Q the way is 30
/// long, which makes 240 in all. The direct road is 50 long, which makes 300.
inline Instance two_roads() {
    return parse_instance(R"({"format": "muster/1", "name": "two-roads", "horizon": 12,
      "nodes": [{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal"},
                {"id": "P", "kind": "parking"}, {"id": "Q", "kind": "parking"}],
      "arcs": [{"id": "AP", "from": "A", "to": "P", "mode": "road", "length": 10},
               {"id": "PQ", "from": "P", "to": "Q", "mode": "road", "length": 10},
               {"id": "QB", "from": "Q", "to": "B", "mode": "road", "length": 10},
               {"id": "AB", "from": "A", "to": "B", "mode": "road", "length": 50}],
      "assets": [{"id": "truck", "mode": "road", "location": "A", "carries": "cargo", "weight_cap": 10, "speed": 10,
                  "fixed_cost": 100, "loaded_cost": 2, "empty_cost": 1}],
      "components": [{"id": "g", "origin": "A", "destination": "B", "latest_arrival": 10,
                      "items": [{"name": "box", "quantity": 15, "weight": 1}]}]})");
}

/// The same, but PQ takes one truck a period: too few for the convoy. There are two equal pools, so that no
/// look at one pool alone shows it.
inline Instance narrow_bridge() {
    Instance instance = two_roads();
    instance.arcs[1].capacity.entries["truck"] = 1;
    instance.assets.push_back(instance.assets.front());
    instance.assets.back().id = "lorry";
    instance.assets.back().group = "truck";
    return instance;
}

}  // namespace muster::testing
