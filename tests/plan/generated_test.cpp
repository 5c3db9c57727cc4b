#include <doctest/doctest.h>

#include <array>

#include "muster/instances/generator.hpp"
#include "muster/instances/generator/witness.hpp"
#include "muster/plan/checker.hpp"
#include "plan/dispatched.hpp"

using namespace muster;

namespace {

void add_vehicles(const Problem& problem, const Component& component, const std::vector<generator::Step>& way,
                  Schedule& schedule) {
    for (const AssetId hired : generator::hired_assets) {
        const double count = generator::vehicles_for(problem, component, hired);
        if (count == 0) continue;
        const std::string& asset = problem.assets[hired].id;
        schedule.draws.push_back({asset, way.front().depart, count});
        for (const generator::Step& step : way) {
            schedule.runs.push_back({asset, problem.arcs[step.arc].id, step.depart, step.arrive, step.loaded, count,
                                     step.loaded ? component.id : ""});
        }
    }
}

Journey journey_of(const Problem& problem, const Component& component, const std::vector<generator::Step>& way) {
    std::vector<Load> loads;
    loads.reserve(component.items.size());
    for (const Item& item : component.items)
        loads.push_back({item.name, problem.assets[generator::hired_asset_for(problem, item)].id, item.quantity});
    Journey journey{component.id, {}};
    for (const generator::Step& step : way) {
        if (step.loaded) journey.moves.push_back({problem.arcs[step.arc].id, step.depart, step.arrive, loads});
    }
    return journey;
}

void check_has_plan(const Recipe& recipe) {
    const Problem problem = expand(generate(recipe), {.whole_vehicles = true});
    const auto ways = generator::witness(problem);
    Schedule schedule;
    for (const ComponentId id : problem.components.ids()) {
        add_vehicles(problem, problem.components[id], ways[id], schedule);
        schedule.journeys.push_back(journey_of(problem, problem.components[id], ways[id]));
    }
    const Verdict verdict = check(problem, schedule);
    const std::string fault = verdict.passed() ? "" : verdict.violations.front().message;
    CHECK_MESSAGE(verdict.passed(), recipe.name, ", seed ", recipe.seed, ": ", fault);
}

}  // namespace

TEST_CASE("each generated instance has a plan of whole vehicles that passes the checker") {
    for (int number = 1; number <= paper_problem_count; ++number) check_has_plan(paper_recipe(number));
    for (int number = 1; number <= hard_problem_count; ++number) check_has_plan(hard_recipe(number));
    Recipe crowded = paper_recipe(15);
    crowded.components = 40;
    check_has_plan(crowded);
    for (int seed = 2; seed < 60; ++seed) {
        Recipe recipe = seed % 2 == 0 ? paper_recipe(1 + seed % paper_problem_count)
                                      : hard_recipe(1 + seed / 2 % hard_problem_count);
        recipe.seed = static_cast<std::uint64_t>(seed);
        recipe.refinement = 1 + seed % 7;
        recipe.window = 1 + seed % recipe.window;
        recipe.capacity = 0;
        check_has_plan(recipe);
    }
}

TEST_CASE("each generated operation has a plan of packed vehicles that passes the checker") {
    constexpr std::array horizons{120, 24, 120, 37, 500};
    for (const std::string& shape : operation_shapes()) {
        for (int seed = 0; seed < 30; ++seed) {
            const OperationRecipe recipe{.shape = shape,
                                         .components = seed == 0 ? 300 : seed,
                                         .seed = static_cast<std::uint64_t>(seed),
                                         .horizon = horizons.at(seed % horizons.size()),
                                         .capacity = seed % 2 == 0 ? std::optional(0.0) : std::nullopt};
            const generator::Operation operation = generator::draw_operation(recipe);
            const Problem problem = expand(operation.instance, {.whole_vehicles = true, .packed_vehicles = true});
            const Verdict verdict = check(problem, testing::dispatched(problem, operation.dispatch));
            const std::string fault = verdict.passed() ? "" : verdict.violations.front().message;
            CHECK_MESSAGE(verdict.passed(), operation.instance.name, ": ", fault);
        }
    }
}
