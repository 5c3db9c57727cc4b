#include <algorithm>
#include <map>

#include "instances/sample.hpp"
#include "muster/instances/generator.hpp"
#include "muster/instances/shipped.hpp"
#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// What a planner would say of an operation before looking closer.
std::map<std::string, double> character_of(const Instance& instance) {
    std::map<std::string, double> figures{{"horizon", instance.horizon}};
    for (const NodeRecord& node : instance.nodes) ++figures["nodes of kind " + std::to_string(int(node.kind))];
    for (const ArcRecord& arc : instance.arcs) figures["length of arcs"] += arc.length;
    for (const AssetRecord& asset : instance.assets) {
        figures["vehicles of " + asset.group] += asset.count.value();
        figures["price of " + asset.group] += asset.count.value() * asset.fixed_cost;
    }
    for (const ComponentRecord& component : instance.components) {
        figures["windows"] += component.latest_arrival - component.earliest_departure;
        figures["deadlines"] += component.latest_arrival;
        for (const ItemRecord& item : component.items) figures["tonnes"] += item.quantity * item.weight;
    }
    return figures;
}

}  // namespace

TEST_CASE("generated operations have the character of the scenarios") {
    for (const std::string shape : {"islands", "overland"}) {
        const auto expected = character_of(read_instance("instances/scenarios/" + shape + "120-s1.json"));
        const auto found = character_of(generate_operation({.shape = shape, .components = 120}));
        CHECK(found.size() == expected.size());
        for (const auto& figure : expected) {
            INFO(shape, ": ", figure.first);
            CHECK(found.at(figure.first) == doctest::Approx(figure.second).epsilon(0.2));
        }
    }
}

TEST_CASE("an operation's bytes are the same on every platform") {
    const std::map<std::string, std::uint64_t> digests{
        {"islands", 17051765931318246453U}, {"overland", 7756001650760290316U}, {"airlift", 6411818469335006206U}};
    for (const std::string& shape : operation_shapes()) {
        std::uint64_t digest = 0;
        for (const unsigned char byte : to_json(generate_operation({.shape = shape, .components = 100, .capacity = 0})))
            digest = mix(digest, byte);
        CHECK(digest == digests.at(shape));
    }
}

TEST_CASE("an operation's map follows its seed, and its fleets its size") {
    const Instance few = generate_operation({.shape = "airlift", .components = 16});
    const Instance many = generate_operation({.shape = "airlift", .components = 1200});
    CHECK(many.name == "airlift1200-seed1");
    CHECK(many.components.size() == 1200);
    CHECK(many.arcs == few.arcs);
    CHECK(many.assets.front().count == 75 * few.assets.front().count.value());
    CHECK(generate_operation({.shape = "airlift", .seed = 2}).arcs != few.arcs);
}

TEST_CASE("an operation has capacities only if they are asked for") {
    const auto room = [](std::optional<double> capacity) {
        double total = 0;
        for (const NodeRecord& node : generate_operation({.capacity = capacity}).nodes) {
            for (const auto& limit : node.capacity.entries) total += limit.second;
        }
        return total;
    };
    CHECK(room(std::nullopt) == 0);
    CHECK(room(0) > 0);
    CHECK(room(1) > room(0));
}

TEST_CASE("an operation that is out of range is refused with the cause") {
    check_mentions(refusal([] { generate_operation({.shape = "desert"}); }), "islands, overland, airlift");
    check_mentions(refusal([] { generate_operation({.components = 0}); }), "components must be from 1 to 5000");
    check_mentions(refusal([] { generate_operation({.horizon = 10}); }), "horizon must be from 24");
    check_mentions(refusal([] { generate_operation({.capacity = -1}); }), "capacity must be from 0");
}

TEST_CASE("the example workbook is the scenario quake") {
    Decoding decoding;
    decoding.warn = [](const std::string& warning) { FAIL_CHECK(warning); };
    CHECK(read_instance("instances/examples/quake.xlsx", decoding) ==
          read_instance(find_shipped("instances", "quake").value()));
}
