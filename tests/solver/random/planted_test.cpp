#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"

#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("no method cuts off a planted plan") {
    const Seeds seeds(400);
    std::uint64_t unproved = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const auto [instance, planted] = planted_plan(seed);
        std::vector<SolveOptions> ways = every_way(planted.options.variant);
        if (seeds.one_way) ways = {ways[Random(seed).next() % ways.size()]};
        for (SolveOptions options : ways) {
            if (options.method == "search" && !has_specks(instance)) options.debug_plan = planted;
            const Plan plan = solve_or_report(instance, options);
            if (contradicts(plan, planted))
                report_fault(instance, options, outcome(plan) + "; planted: " + outcome(planted));
            unproved += options.method == "search" && !proved(plan) ? 1 : 0;
            if (plan.abandoned_nodes > 0) MESSAGE("seed ", seed, ": ", options.method, " gave up a tree node");
        }
    }
    MESSAGE("the search left ", unproved, " runs unproved");
    CHECK(unproved * 50 <= seeds.count);
}
