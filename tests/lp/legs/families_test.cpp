#include <doctest/doctest.h>

#include <algorithm>
#include <functional>

#include "muster/instances/generator.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {
namespace {

/// In a generated instance.
const AssetId own_carrier(0), own_truck(1), hired_carrier(2), hired_truck(3), ship(5);

std::shared_ptr<const Transport> transport_of(const Instance& instance, Variant variant = {}) {
    return std::make_shared<const Transport>(expand(instance, variant));
}

double lp_bound(const LegModel& model, const Domain& domain) {
    return NodeLp(model, domain, OpenColumns(model, domain), nullptr).solve({}).bound;
}

/// Each convoy goes straight to its destination, as late as it can.
Domain direct_and_late(Domain domain) {
    const LegNetwork& network = domain.network();
    LegTimetable timetable;
    for (const Convoy& convoy : network.convoys) {
        const LegId leg = *std::ranges::find_if(network.stops[convoy.origin].out, [&](LegId out) {
            return domain.open(out) && network.legs[out].to == convoy.destination;
        });
        const Timing& timing = network.legs[leg].timing;
        timetable.push_back({{leg, domain.times().latest(timing.then) - timing.lag}});
    }
    return fixed_to(std::move(domain), timetable).value();
}

TEST_CASE("a family holds the assets that differ in pool and prices alone") {
    const Instance instance = generate(paper_recipe(2));
    const LegNetwork network(transport_of(instance), StopToken());
    const Families families(network, Families::Merge::all);
    CHECK(families.leader(hired_carrier) == own_carrier);
    CHECK(families.leader(hired_truck) == own_truck);
    CHECK(families.leader(ship) == ship);
    CHECK_FALSE(Families(network, Families::Merge::none).merges());

    const std::vector<std::function<void(Instance&, AssetRecord&)>> differences{
        [](Instance&, AssetRecord& asset) { asset.weight_cap = 11; },
        [](Instance&, AssetRecord& asset) { asset.speed = 30; },
        [](Instance&, AssetRecord& asset) { asset.load_time = 2; },
        [](Instance&, AssetRecord& asset) { asset.shared = true; },
        [](Instance&, AssetRecord& asset) { asset.group = "lorry"; },
        [](Instance& all, AssetRecord& asset) {
            std::ranges::find(all.arcs, Mode::road, &ArcRecord::mode)->closed_to_assets = {asset.id};
        },
        [](Instance& all, AssetRecord& asset) { all.components.back().items.front().carried_by = {asset.id}; }};
    for (std::size_t k = 0; k < differences.size(); ++k) {
        CAPTURE(k);
        Instance changed = instance;
        differences[k](changed, changed.assets[hired_truck.index]);
        CHECK(Families(LegNetwork(transport_of(changed), StopToken()), Families::Merge::all).leader(hired_truck) ==
              hired_truck);
    }
}

TEST_CASE("the model by family is smaller than that by asset, and its bound at most a little lower") {
    for (const int problem : {2, 4, 7}) {
        for (const Variant variant : {Variant{}, Variant{.unlimited_fleet = true}}) {
            CAPTURE(problem);
            const auto transport = transport_of(generate(paper_recipe(problem)), variant);
            const LegModels models(std::make_shared<const LegBase>(transport, Techniques{}, StopToken()), StopToken());
            CHECK(models.by_family().program.columns() < 0.75 * models.by_asset().program.columns());
            // In a fixed timetable, the flows of both models are feasible in time.
            const Domain domain = direct_and_late(models.by_asset().root);
            const double exact = lp_bound(models.by_asset(), domain);
            REQUIRE(exact < infinity);
            CHECK(lp_bound(models.by_family(), domain) <= exact * (1 + 1e-9));
            CHECK(lp_bound(models.by_family(), domain) >= exact * 0.98);
        }
    }
}

}  // namespace
}  // namespace muster::legs
