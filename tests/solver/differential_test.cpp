#include <algorithm>
#include <cstdlib>

#include "muster/instances/random_instance.hpp"
#include "muster/support/random.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::uint64_t setting(const char* name, std::uint64_t otherwise) {
    const char* text = std::getenv(name);
    return text != nullptr ? std::stoull(text) : otherwise;
}

/// Whether one result's bound rules out the other's plan.
bool contradicts(const Plan& bounding, const Plan& found) {
    constexpr double rounding = 1e-6;
    if (!found.objective) return false;
    return bounding.status == Plan::Status::infeasible ||
           bounding.bound.value_or(0) > *found.objective * (1 + rounding) + rounding;
}

std::string outcome(const Plan& plan) {
    return std::string(to_string(plan.status)) + " " + std::to_string(plan.objective.value_or(infinity)) + ", bound " +
           std::to_string(plan.bound.value_or(infinity));
}

struct Comparison {
    std::string fault;     ///< Empty if the methods agree.
    bool decided = false;  ///< Both finished their proof.
};

Comparison compare(const Instance& instance, Variant variant) {
    SolveOptions options = on_one_thread(variant);
    options.node_limit = 2000;
    try {
        const Plan by_search = solve(instance, options);
        options.method = "dpm";
        options.node_limit = 300;
        const Plan by_dpm = solve(instance, options);
        const bool agree = !contradicts(by_search, by_dpm) && !contradicts(by_dpm, by_search);
        return {agree ? "" : "search: " + outcome(by_search) + "; dpm: " + outcome(by_dpm),
                proved(by_search) && proved(by_dpm)};
    } catch (const std::exception& error) {
        return {options.method + " throws: " + error.what()};
    }
}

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

/// MUSTER_RANDOM_COUNT=3000 makes a long run of it, and MUSTER_RANDOM_FIRST picks the first seed.
void compare_on_random_instances(bool twins) {
    const std::uint64_t first = setting("MUSTER_RANDOM_FIRST", 0);
    const std::uint64_t count = setting("MUSTER_RANDOM_COUNT", 32);
    std::uint64_t decided = 0;
    for (std::uint64_t seed = first; seed < first + count; ++seed) {
        const Variant variant{(seed & 1U) != 0, (seed & 2U) != 0, (seed & 4U) != 0};
        Instance instance = random_instance(seed, (seed & 8U) != 0 ? RandomSize::small : RandomSize::tiny);
        if (twins) instance = with_twins(std::move(instance), seed);
        const Comparison comparison = compare(instance, variant);
        decided += comparison.decided ? 1 : 0;
        if (comparison.fault.empty()) continue;
        const auto kept = std::filesystem::temp_directory_path() / ("muster-seed-" + std::to_string(seed) + ".json");
        write_instance(kept, instance);
        FAIL_CHECK("seed ", seed, ": ", comparison.fault, "\n  muster solve ", kept.string(), describe(variant));
    }
    MESSAGE(decided, " of ", count, " instances were proved by both methods");
    CHECK(decided * 4 >= count * 3);
}

}  // namespace

TEST_CASE("the default method agrees with the DPM on random instances") { compare_on_random_instances(false); }

TEST_CASE("the default method agrees with the DPM where assets form families") { compare_on_random_instances(true); }
