#include <doctest/doctest.h>

#include <algorithm>
#include <functional>

#include "muster/instances/generator.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/legs/node_lp.hpp"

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

TEST_CASE("a family holds the assets that differ in pool and prices alone") {
    const Instance instance = generate(paper_recipe(2));
    const LegNetwork network(transport_of(instance), StopToken());
    const Families families(network, true);
    CHECK(families.leader(hired_carrier) == own_carrier);
    CHECK(families.leader(hired_truck) == own_truck);
    CHECK(families.leader(ship) == ship);
    CHECK_FALSE(Families(network, false).merges());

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
        CHECK(Families(LegNetwork(transport_of(changed), StopToken()), true).leader(hired_truck) == hired_truck);
    }
}

TEST_CASE("the model by family is smaller than that by asset, and its bound at most a little lower") {
    for (const int problem : {2, 4, 7}) {
        for (const Variant variant : {Variant{}, Variant{.unlimited_fleet = true}}) {
            CAPTURE(problem);
            const LegModels models(transport_of(generate(paper_recipe(problem)), variant), {}, StopToken());
            CHECK(models.by_family().program.columns() < 0.75 * models.by_asset().program.columns());
            // Without reuse between convoys, the flows of both models are feasible in time.
            Domain domain = models.by_asset().root;
            domain.forbid_reuse();
            const double exact = lp_bound(models.by_asset(), domain);
            REQUIRE(exact < infinity);
            CHECK(lp_bound(models.by_family(), domain) <= exact * (1 + 1e-9));
            CHECK(lp_bound(models.by_family(), domain) >= exact * 0.98);
        }
    }
}

}  // namespace
}  // namespace muster::legs
