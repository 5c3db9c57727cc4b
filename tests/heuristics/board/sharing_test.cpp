#include "heuristics/boards.hpp"

namespace muster::lns {
namespace {

/// A line from A over B to C, with a convoy from A to each. A train costs 100, and 1,000 for each arc.
Instance line() {
    Instance instance{.name = "line", .horizon = 20};
    for (const char* id : {"A", "B", "C"}) instance.nodes.push_back({.id = id, .kind = NodeKind::terminal});
    instance.arcs = {{.id = "AB", .from = "A", .to = "B", .mode = Mode::rail, .length = 100},
                     {.id = "BC", .from = "B", .to = "C", .mode = Mode::rail, .length = 100}};
    instance.assets = {vehicle("train", Mode::rail, "A", 100, 100, 10)};
    instance.components = {sand("near", "A", "B", 10), sand("far", "A", "C", 10)};
    return instance;
}

double annealed(const Instance& instance, Variant variant) {
    Workbench bench(instance, variant);
    bench.anneal(3000);
    return bench.cost();
}

TEST_CASE("a train drops one convoy on its way, and takes the other on") { CHECK(annealed(line(), whole) == 2100); }

TEST_CASE("a train picks a convoy up on its way") {
    Instance instance = line();
    instance.components.front() = sand("near", "B", "C", 10);
    instance.components.front().earliest_departure = 9;
    CHECK(annealed(instance, whole) == 2100);
}

TEST_CASE("convoys share a train over several arcs and through parking lots") {
    Instance instance = line();
    instance.components.front().destination = "C";
    for (NodeRecord& node : instance.nodes) node.parking = GroupLimits{};
    for (const Variant variant : {whole, packed}) CHECK(annealed(instance, variant) == 2100);
}

TEST_CASE("convoys that part in a parking lot share the train as far as that") {
    Instance instance = line();
    for (NodeRecord& node : instance.nodes) node.parking = GroupLimits{};
    // A second train waits in B's lot, and takes one of them on.
    CHECK(annealed(instance, whole) == 2200);
}

TEST_CASE("whole and packed convoys share ships that come from two pools") {
    Instance instance = crossing(3);
    instance.assets = {vehicle("own", Mode::sea, "A", 100, 100, 10), vehicle("hired", Mode::sea, "A", 100, 150, 10)};
    for (AssetRecord& asset : instance.assets) std::tie(asset.group, asset.count) = std::pair("ship", 1);
    for (ComponentRecord& convoy : instance.components) convoy.items.front().quantity = 60;
    for (const Variant variant : {whole, packed}) CHECK(annealed(instance, variant) == 2250);
}

TEST_CASE("packed units that fit two ships only in sum get a third") {
    Instance instance = crossing(3);
    for (ComponentRecord& convoy : instance.components) convoy.items = {{.name = "crane", .quantity = 1, .weight = 60}};
    CHECK(annealed(instance, whole) == 2200);
    CHECK(annealed(instance, packed) == 3300);
}

TEST_CASE("parts of a ship are shared by a heavy convoy and a bulky one") {
    Instance instance = crossing(2);
    instance.assets.erase(instance.assets.begin());
    instance.assets.front().volume_cap = 100;
    instance.components[0].items = {{.name = "steel", .quantity = 1, .weight = 40, .volume = 10}};
    instance.components[1].items = {{.name = "straw", .quantity = 1, .weight = 10, .volume = 40}};
    CHECK(annealed(instance, {}) == doctest::Approx(550));
}

}  // namespace
}  // namespace muster::lns
