#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("a wide search proves the known optima") {
    for (const KnownCase& known : known_cases(shipped_cases)) {
        INFO(known.file.string(), describe(known.variant));
        const Instance instance = read_instance(known.file);
        SolveOptions options = on_one_thread(known.variant);
        options.width = 32;
        options.threads = 32;
        check_proves(instance, solve(instance, options), known.optimum);
    }
}

TEST_CASE("a wide search has work for its threads from the start, and the same on any number of them") {
    // The first begins on the legs, the second on the grid, and the third dives on it.
    for (const auto& [file, whole] :
         {std::pair{"hard/h04", false}, {"scenarios/overland012-s1", true}, {"large/m01", false}}) {
        const std::string path = std::string("instances/") + file + ".json";
        INFO(path);
        const Instance instance = read_instance(path);
        SolveOptions options = on_one_thread({.whole_vehicles = whole});
        options.width = 8;
        options.work_limit = 2;
        const Plan alone = solve(instance, options);
        CHECK(alone.counters.at("estimated_speedup_percent_8") > 400);
        options.threads = 64;
        const Plan together = solve(instance, options);
        CHECK(together.counters == alone.counters);
        CHECK(together.objective == alone.objective);
        CHECK(together.bound == alone.bound);
    }
}
