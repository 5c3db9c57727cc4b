#include "muster/instances/generator.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

bool warns_of(const Plan& plan, std::string_view text) {
    return std::ranges::any_of(plan.warnings,
                               [&](const std::string& warning) { return warning.find(text) != std::string::npos; });
}

}  // namespace

TEST_CASE("four convoys that share whole ships are proved on the grid, alike on any number of threads") {
    const Instance instance = read_instance("instances/scenarios/islands004-s1.json");
    SolveOptions options = on_one_thread({.whole_vehicles = true});
    options.work_limit = 5;
    const Plan plan = solve(instance, options);
    check_proves(instance, plan, 135'067.4);
    CHECK(plan.counters.contains("stage_grid"));
    options.threads = 5;
    const Plan again = solve(instance, options);
    CHECK(again.bound == plan.bound);
    CHECK(again.counters.at("ticks") == plan.counters.at("ticks"));
}

TEST_CASE("a relaxation that is asked for and cannot be used says so") {
    const Instance instance = generate(paper_recipe(1));
    const double optimum = solve(instance, on_one_thread()).objective.value();
    for (const auto& [relaxation, limit] :
         {std::pair{"tours", "tours.most-table-words"}, {"grid", "grid.most-cells"}}) {
        const std::string name = relaxation;
        INFO(name);
        SolveOptions options = on_one_thread();
        options.relaxation = name;
        options.node_limit = 2;
        CHECK(!warns_of(solve(instance, options), "was not used"));
        options.node_limit.reset();
        options.tuning[limit] = 1;
        const Plan plan = solve(instance, options);
        CHECK(warns_of(plan, "--relaxation " + name + " was not used"));
        check_proves(instance, plan, optimum);
    }
    SolveOptions options = on_one_thread();
    options.relaxation = "tours";
    options.method = "heuristic";
    CHECK(warns_of(solve(instance, options), "only --method search"));
}
