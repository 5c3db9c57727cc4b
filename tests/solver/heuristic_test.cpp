#include "muster/instances/generator.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

SolveOptions heuristically(double million_ticks, Variant variant = {}) {
    SolveOptions options = on_one_thread(variant);
    options.method = "heuristic";
    options.work_limit = million_ticks;
    return options;
}

}  // namespace

TEST_CASE("the heuristics come near the known optima, and their bound stays below them") {
    int feasible = 0;
    int near = 0;
    for (const KnownCase& known : known_cases(shipped_cases)) {
        INFO(known.file.string(), describe(known.variant));
        const Instance instance = read_instance(known.file);
        const Plan plan = solve(instance, heuristically(0.06, known.variant));
        check_consistent(instance, plan, known.optimum, known.optimum);
        feasible += known.optimum < infinity ? 1 : 0;
        near += plan.objective && *plan.objective <= 1.05 * known.optimum ? 1 : 0;
    }
    CHECK(near >= 0.8 * feasible);
}

TEST_CASE("every member of the large set gets a plan by construction, under each variant") {
    for (int number = 1; number <= large_problem_count; ++number) {
        const Recipe recipe = large_recipe(number);
        const Instance instance = generate(recipe);
        for (const Variant variant : {Variant{}, Variant{.share_all = true}, Variant{.whole_vehicles = true}}) {
            if (recipe.components > 100 && variant != Variant{}) continue;
            INFO(recipe.name, describe(variant));
            const Plan plan = solve(instance, heuristically(1e-6, variant));
            REQUIRE(plan.status == Plan::Status::feasible);
            CHECK(plan.incumbents.at(0).source == "construction");
            check_consistent(instance, plan, 0, infinity);
        }
    }
}

TEST_CASE("the heuristics give the same plans on 1, 2 and 5 threads, and improve on their first") {
    const Instance instance = generate(large_recipe(3));
    SolveOptions options = heuristically(0.8);
    const Plan alone = solve(instance, options);
    CHECK(alone.objective.value() < 0.8 * alone.incumbents.at(0).objective);
    CHECK(alone.bound.value() > 0.4 * alone.objective.value());
    for (const int threads : {2, 5}) {
        options.threads = threads;
        const Plan plan = solve(instance, options);
        CHECK(plan.objective == alone.objective);
        CHECK(plan.bound == alone.bound);
        CHECK(plan.incumbents.size() == alone.incumbents.size());
    }
}

TEST_CASE("without a limit, the heuristics end by themselves") {
    SolveOptions options = on_one_thread();
    options.method = "heuristic";
    const Plan plan = solve(generate(paper_recipe(1)), options);
    CHECK(plan.status == Plan::Status::feasible);
    CHECK(plan.stop == Plan::StopReason::finished);
    CHECK(plan.nodes == 0);
}
