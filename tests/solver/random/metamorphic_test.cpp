#include <array>

#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"
#include "solver/random/rules.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// The new optimum lies between these multiples of the old one. 0 and infinity say nothing, not even of feasibility.
struct Effect {
    const char* change;
    double least = 1, most = 1;
};

Effect reorder(Instance& instance, Variant /*variant*/, Random& random) {
    shuffle(instance.nodes, random);
    shuffle(instance.arcs, random);
    shuffle(instance.assets, random);
    shuffle(instance.components, random);
    shuffle(instance.precedence, random);
    for (ComponentRecord& component : instance.components) shuffle(component.items, random);
    return {"reordering every list"};
}

Effect scale_costs(Instance& instance, Variant /*variant*/, Random& random) {
    const auto factor = one_of<double>(random, {1e-3, 7, 1e6});
    for (AssetRecord& asset : instance.assets) {
        for (double* cost : {&asset.fixed_cost, &asset.loaded_cost, &asset.empty_cost}) *cost *= factor;
    }
    return {"scaling the costs", factor, factor};
}

Effect split_pool(Instance& instance, Variant variant, Random& random) {
    AssetRecord& pool = instance.assets[random.next() % instance.assets.size()];
    if (pool.group.empty()) pool.group = pool.id;
    AssetRecord part = pool;
    part.id += "-part";
    if (pool.count) *pool.count -= *(part.count = std::floor(*pool.count * random.fraction()));
    for (ArcRecord& arc : instance.arcs) {
        if (std::ranges::count(arc.closed_to_assets, pool.id) > 0) arc.closed_to_assets.push_back(part.id);
    }
    instance.assets.push_back(part);
    // Loads are summed per asset, so two pools lose what sharing or rounding saved in one.
    const bool summed = variant.whole_vehicles || variant.share_all || part.shared.value();
    return {"splitting a pool", 1, summed ? infinity : 1};
}

Effect split_item(Instance& instance, Variant /*variant*/, Random& random) {
    std::vector<ItemRecord>& items = instance.components[random.next() % instance.components.size()].items;
    ItemRecord part = items.back();
    part.name += "-part";
    part.quantity = std::floor(part.quantity * random.fraction());
    items.back().quantity -= part.quantity;
    items.push_back(part);
    return {"splitting an item"};
}

Effect widen_window(Instance& instance, Variant /*variant*/, Random& random) {
    ComponentRecord& component = instance.components[random.next() % instance.components.size()];
    component.earliest_departure = random.between(0, component.earliest_departure);
    component.earliest_arrival = random.between(0, component.earliest_arrival);
    component.latest_arrival = random.between(component.latest_arrival, instance.horizon - 1);
    return {"widening a window", 0, 1};
}

}  // namespace

TEST_CASE("a change with a known effect has that effect") {
    constexpr std::array changes{reorder, scale_costs, split_pool, split_item, widen_window};
    const Seeds seeds(250);
    std::uint64_t decided = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        auto [instance, model] = corner_case(seed);
        Random random(mix(seed, 2));
        const SolveOptions options = one_of(random, every_way(model.options.variant));
        const Plan before = solve_or_report(instance, options);
        const Effect effect = changes.at(seed % changes.size())(instance, options.variant, random);
        const Plan after = solve_or_report(instance, options);
        decided += proved(before) && proved(after) ? 1 : 0;
        if ((effect.least > 0 && contradicts(before, after, effect.least)) ||
            (effect.most < infinity && contradicts(after, before, 1 / effect.most))) {
            report_fault(instance, options, outcome(after) + "; before " + effect.change + ": " + outcome(before));
        }
    }
    CHECK(decided * 2 >= seeds.count);
}
