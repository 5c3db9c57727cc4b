#include <cmath>

#include "instances/sample.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::string message_for(const Instance& instance, Variant variant = {}) {
    return refusal([&] { expand(instance, variant); });
}

}  // namespace

TEST_CASE("a lot takes over its node's arcs and assets, and is joined to it once for each mode") {
    const Problem problem = expand(sample());
    std::string arcs;
    for (const Arc& arc : problem.arcs)
        arcs += arc.id + ": " + problem.nodes[arc.from].id + " " + problem.nodes[arc.to].id + "\n";
    CHECK(arcs ==
          "highway: Köln.parking Hub.parking\n"
          "highway.back: Hub.parking Köln.parking\n"
          "line: Hub.parking Camp\n"
          "Köln.in.road: Köln.parking Köln\n"
          "Köln.out.road: Köln Köln.parking\n"
          "Hub.in.road: Hub.parking Hub\n"
          "Hub.out.road: Hub Hub.parking\n"
          "Hub.in.rail: Hub.parking Hub\n"
          "Hub.out.rail: Hub Hub.parking\n");
    CHECK(problem.arcs.back().length == 0);
    const Asset& truck = problem.assets.front();
    const Node& lot = problem.nodes[truck.location];
    CHECK(lot.id == "Köln.parking");
    CHECK(lot.kind == NodeKind::parking);
    CHECK(lot.capacity[truck.group] == 6);
    CHECK(lot.capacity[problem.assets.back().group] == infinity);
    const Node& origin = problem.nodes[problem.components.front().origin];
    CHECK(origin.id == "Köln");
    CHECK(origin.capacity[truck.group] == 12);
}

TEST_CASE("the reverse of a two-way arc has the same closures, capacity and values") {
    const Problem problem = expand(sample());
    for (const ArcId id : {ArcId(0), ArcId(1)}) {
        const Arc& arc = problem.arcs[id];
        CHECK(arc.capacity.front() == 9);
        CHECK(arc.closed_to_items == std::vector<std::string>{"staff"});
        CHECK(arc.access[AssetId(0)].open);
        CHECK(arc.access[AssetId(0)].time == 3);
        CHECK(arc.access[AssetId(0)].empty_cost == 400);
        CHECK_FALSE(arc.access[AssetId(1)].open);  // Closed by name.
        CHECK_FALSE(arc.access[AssetId(2)].open);  // Of another mode.
    }
}

TEST_CASE("carried_by names assets or groups, and is any asset if left out") {
    Instance instance = sample();
    instance.components[0].items[0].carried_by = {"road"};
    const Problem problem = expand(instance);
    CHECK(problem.components.front().items[0].carried_by == std::vector<bool>{true, true, false});
    CHECK(problem.components.back().items[0].carried_by == std::vector<bool>{true, true, true});
}

TEST_CASE("a variant lifts counts, shares assets, or asks for whole quantities") {
    Instance instance = sample();
    CHECK(expand(instance).assets[AssetId(0)].count == 8);
    CHECK(expand(instance, {.unlimited_fleet = true}).assets[AssetId(0)].count == infinity);
    CHECK_FALSE(expand(instance).assets[AssetId(1)].shared);
    CHECK(expand(instance).assets[AssetId(2)].shared);
    CHECK(expand(instance, {.share_all = true}).assets[AssetId(1)].shared);
    instance.components[0].items[0].quantity = 2.5;
    CHECK(message_for(instance) == "accepted");
    check_mentions(message_for(instance, {.whole_vehicles = true}), "components[0].items[0].quantity: must be whole");
}

TEST_CASE("an instance that merely has no plan is valid") {
    Instance instance = sample();
    instance.components[0].earliest_departure = 19;
    instance.precedence.push_back({.first = "team", .then = "stores", .min_lag = 50});
    instance.assets[0].count = 0;
    instance.assets[1].ready = 99;
    instance.arcs.clear();
    CHECK(message_for(instance) == "accepted");
}

TEST_CASE("an item of quantity 0 is left out") {
    Instance instance = sample();
    instance.components[1].items.push_back({.name = "nothing", .weight = 1e6});
    CHECK(expand(instance).components.back().items.size() == 1);
}

TEST_CASE("an instance built in code is checked like a file") {
    Instance instance = sample();
    instance.arcs[1].length = std::nan("");
    instance.nodes[2].kind = NodeKind::junction;
    instance.nodes[2].parking.emplace();
    instance.components[0].unit = std::string(limits::name_bytes + 1, 'u');
    instance.components[0].items.push_back(instance.components[0].items[0]);
    const std::string message = message_for(instance);
    check_mentions(message, "Düzce relief: arcs[1].length: must be a finite number");
    check_mentions(message, "components[0].destination: \"Camp\" is a junction node");
    check_mentions(message, "nodes[2].parking: only a terminal or transfer node");
    check_mentions(message, "unit: is longer than the limit of 200 bytes");
    check_mentions(message, "items[1].name: duplicate name");
}

TEST_CASE("each count has a limit that the refusal names") {
    Instance instance = sample();
    instance.nodes.resize(limits::nodes + 1);
    instance.arcs.resize(limits::arcs + 1);
    instance.assets.resize(limits::assets + 1);
    instance.components.resize(limits::components + 1);
    instance.components[0].items.resize(limits::items);
    instance.precedence.resize(limits::precedence + 1);
    const std::string message = message_for(instance);
    for (const char* part :
         {"nodes are past the limit of 10000", "arcs are past the limit of 200000", "assets are past the limit of 1000",
          "components are past the limit of 5000", "items are past the limit of 100000",
          "precedences are past the limit of 100000", "an asset are past the limit of 4000000"}) {
        check_mentions(message, part);
    }
}

TEST_CASE("the limits admit grams, cents and millions") {
    Instance instance = sample();
    instance.assets[2].weight_cap = 200'000 * 1e6;
    instance.assets[2].fixed_cost = 5e8 * 100;
    instance.assets[1].loaded_cost = 0.002 / 1e6;
    CHECK(message_for(instance) == "accepted");
}
