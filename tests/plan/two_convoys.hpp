#pragma once

#include <algorithm>
#include <set>
#include <string>

#include "muster/instances/instance_file.hpp"
#include "muster/plan/checker.hpp"

namespace muster::testing {

/// Two convoys go by road from A through the junction J and the parking node P to the transfer node T, and share a
/// train from there through the siding Q to B. The first waits aboard at P, and both at Q. The second keeps the
/// pace of its bus. K is a junction at no distance from J.
struct TwoConvoys {
    Instance instance = parse_instance(R"({
      "format": "muster/1", "name": "two convoys", "horizon": 20,
      "nodes": [{"id": "A", "kind": "terminal"}, {"id": "J", "kind": "junction"}, {"id": "K", "kind": "junction"},
                {"id": "P", "kind": "parking"}, {"id": "T", "kind": "transfer"}, {"id": "Q", "kind": "parking"},
                {"id": "B", "kind": "terminal"}],
      "arcs": [{"id": "AJ", "from": "A", "to": "J", "mode": "road", "length": 10, "two_way": true},
               {"id": "JK", "from": "J", "to": "K", "mode": "road", "length": 0, "two_way": true},
               {"id": "JP", "from": "J", "to": "P", "mode": "road", "length": 10, "two_way": true},
               {"id": "PT", "from": "P", "to": "T", "mode": "road", "length": 10, "two_way": true},
               {"id": "TQ", "from": "T", "to": "Q", "mode": "rail", "length": 10, "two_way": true},
               {"id": "QB", "from": "Q", "to": "B", "mode": "rail", "length": 10, "two_way": true}],
      "assets": [{"id": "truck", "group": "wheels", "mode": "road", "location": "A", "count": 4, "ready": 1,
                  "carries": "cargo", "weight_cap": 10, "volume_cap": 20, "lane_cap": 12, "speed": 10, "load_time": 1,
                  "unload_time": 1, "fixed_cost": 100, "loaded_cost": 2, "empty_cost": 1},
                 {"id": "bus", "group": "wheels", "mode": "road", "location": "A", "carries": "pax", "seats": 20,
                  "speed": 5, "fixed_cost": 50, "loaded_cost": 1},
                 {"id": "train", "mode": "rail", "location": "T", "carries": "mix", "weight_cap": 100, "volume_cap": 200,
                  "seats": 100, "pax_volume": 1, "speed": 10, "fixed_cost": 1000, "loaded_cost": 5, "empty_cost": 3}],
      "components": [{"id": "first", "origin": "A", "destination": "B", "earliest_arrival": 10, "latest_arrival": 15,
                      "items": [{"name": "crates", "quantity": 10, "weight": 2, "volume": 1, "length": 1}]},
                     {"id": "second", "origin": "A", "destination": "B", "latest_arrival": 19,
                      "items": [{"name": "tents", "quantity": 5, "weight": 2, "volume": 1},
                                {"name": "people", "quantity": 20, "pax": true}]}],
      "precedence": [{"first": "first", "then": "second", "min_lag": 0, "max_lag": 4}]})");

    /// Costs 1350 fixed, 310 loaded and 20 empty.
    Schedule schedule{{{"truck", 1, 2}, {"truck", 2, 1}, {"bus", 2, 1}, {"train", 9, 1}},
                      {{"truck", "AJ", 1, 3, true, 2, "first"},
                       {"truck", "JP", 3, 4, true, 2, "first"},
                       {"truck", "PT", 6, 8, true, 2, "first"},
                       {"truck", "AJ", 2, 4, true, 1, "second"},
                       {"truck", "JP", 4, 6, true, 1, "second"},
                       {"truck", "PT", 6, 8, true, 1, "second"},
                       {"bus", "AJ", 2, 4, true, 1, "second"},
                       {"bus", "JP", 4, 6, true, 1, "second"},
                       {"bus", "PT", 6, 8, true, 1, "second"},
                       {"train", "TQ", 9, 10, true, 1, ""},
                       {"train", "QB", 12, 13, true, 1, ""},
                       {"truck", "PT.back", 8, 9, false, 2, ""}},
                      {{"first",
                        {{"AJ", 1, 3, {{"crates", "truck", 10}}},
                         {"JP", 3, 4, {{"crates", "truck", 10}}},
                         {"PT", 6, 8, {{"crates", "truck", 10}}},
                         {"TQ", 9, 10, {{"crates", "train", 10}}},
                         {"QB", 12, 13, {{"crates", "train", 10}}}}},
                       {"second",
                        {{"AJ", 2, 4, {{"tents", "truck", 5}, {"people", "bus", 20}}},
                         {"JP", 4, 6, {{"tents", "truck", 5}, {"people", "bus", 20}}},
                         {"PT", 6, 8, {{"tents", "truck", 5}, {"people", "bus", 20}}},
                         {"TQ", 9, 10, {{"tents", "train", 5}, {"people", "train", 20}}},
                         {"QB", 12, 13, {{"tents", "train", 5}, {"people", "train", 20}}}}}}};

    Variant variant;

    NodeRecord& node(const std::string& id) { return *std::ranges::find(instance.nodes, id, &NodeRecord::id); }
    ArcRecord& arc(const std::string& id) { return *std::ranges::find(instance.arcs, id, &ArcRecord::id); }
    AssetRecord& asset(const std::string& id) { return *std::ranges::find(instance.assets, id, &AssetRecord::id); }
    ItemRecord& crates() { return instance.components[0].items[0]; }
    std::vector<Move>& moves(std::size_t convoy) { return schedule.journeys[convoy].moves; }
    Run& run(const std::string& asset_id, const std::string& arc_id, const std::string& convoy = "") {
        return *std::ranges::find_if(schedule.runs, [&](const Run& entry) {
            return entry.asset == asset_id && entry.arc == arc_id && entry.convoy == convoy;
        });
    }
    void set_trains(double count) {
        schedule.draws[3].count = run("train", "TQ").count = run("train", "QB").count = count;
    }

    [[nodiscard]] Problem problem() const { return expand(instance, variant); }

    [[nodiscard]] Plan plan() const {
        Plan result;
        result.status = Plan::Status::feasible;
        result.objective = check(problem(), schedule).cost.total();
        result.options.variant = variant;
        result.schedule = schedule;
        return result;
    }

    /// The numbers of the rules that are broken, such as "38"; empty if the schedule passes.
    [[nodiscard]] std::string broken_rules() const {
        std::set<char> rules;
        for (const Violation& violation : check(problem(), schedule).violations)
            rules.insert(static_cast<char>('0' + violation.rule));
        return {rules.begin(), rules.end()};
    }
};

}  // namespace muster::testing
