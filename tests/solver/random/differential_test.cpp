#include <algorithm>

#include "muster/instances/random_instance.hpp"
#include "muster/support/random.hpp"
#include "solver/random/comparison.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Gives some assets a twin that differs in its pool and its prices alone, so that the two form a family.
Instance with_twins(Instance instance, std::uint64_t seed) {
    Random random(seed);
    for (AssetRecord twin : std::vector(instance.assets)) {
        if (!random.chance(0.7)) continue;
        const std::string original = twin.id;
        twin.id += "-twin";
        if (twin.group.empty()) twin.group = original;
        twin.location = instance.nodes[random.next() % instance.nodes.size()].id;
        twin.ready = random.between(0, 2);
        twin.count = random.between(1, 6);
        twin.fixed_cost *= random.between(1, 8) / 4.0;
        twin.empty_cost = random.between(0, 6);
        twin.loaded_cost = twin.empty_cost + random.between(0, 4);
        const auto name_too = [&](std::vector<std::string>& names) {
            if (twin.group != original && std::ranges::count(names, original) > 0) names.push_back(twin.id);
        };
        for (ComponentRecord& component : instance.components) {
            for (ItemRecord& item : component.items) name_too(item.carried_by);
        }
        for (ArcRecord& arc : instance.arcs) {
            name_too(arc.closed_to_assets);
            auto& given = arc.per_asset.entries;
            if (given.contains(original)) given[twin.id] = given[original];
            if (given.contains(twin.id))
                given[twin.id].loaded_cost = given[twin.id].empty_cost = random.between(0, 600);
        }
        instance.assets.push_back(std::move(twin));
    }
    return instance;
}

/// Gives each convoy so many items that the DPM carries them by the counts of its vehicles.
Instance with_more_items(Instance instance, std::uint64_t seed) {
    Random random(seed);
    for (ComponentRecord& component : instance.components) {
        while (component.items.size() < 4) {
            ItemRecord item = component.items[random.next() % component.items.size()];
            item.name += "-" + std::to_string(component.items.size());
            item.quantity = random.between(1, 3);
            if (!item.pax) item.volume = random.between(0, 6);
            component.items.push_back(std::move(item));
        }
    }
    return instance;
}

void compare_on_random_instances(bool twins, bool more_items = false) {
    const Seeds seeds(16);
    std::uint64_t decided = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const Variant variant{(seed & 1U) != 0, (seed & 2U) != 0, (seed & 4U) != 0 && !more_items};
        Instance instance = random_instance(seed, (seed & 8U) != 0 ? RandomSize::small : RandomSize::tiny);
        if (twins) instance = with_twins(std::move(instance), seed);
        if (more_items) instance = with_more_items(std::move(instance), seed);
        const Plan by_dpm = solve_or_report(instance, briefly(variant, "dpm"));
        bool all_proved = proved(by_dpm);
        for (const SolveOptions& options : every_way(variant)) {
            if (options.method != "search") continue;
            const Plan by_search = solve_or_report(instance, options);
            all_proved = all_proved && proved(by_search);
            if (contradicts(by_search, by_dpm) || contradicts(by_dpm, by_search))
                report_fault(instance, options, outcome(by_search) + "; dpm: " + outcome(by_dpm));
        }
        decided += all_proved ? 1 : 0;
    }
    MESSAGE(decided, " of ", seeds.count, " instances were proved by both methods");
    CHECK(decided * 4 >= seeds.count * 3);
}

}  // namespace

TEST_CASE("the default method agrees with the DPM on random instances") { compare_on_random_instances(false); }

TEST_CASE("the default method agrees with the DPM where assets form families") { compare_on_random_instances(true); }

TEST_CASE("the default method agrees with the DPM where convoys have many items") {
    compare_on_random_instances(true, true);
}
