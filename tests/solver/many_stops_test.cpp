#include "closed_arcs.hpp"
#include "muster/instances/random_instance.hpp"
#include "solver/random/comparison.hpp"
#include "two_tolls.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("three convoys on sixty towns that may all reload are proved") {
    const Instance instance = read_instance("tests/data/faults/sixty-transfer-towns.json");
    SolveOptions options = on_one_thread();
    set_option(options, "work-limit", "10");
    check_proves(instance, solve(instance, options), 9928);
}

TEST_CASE("neither dropping stops nor leaving legs untimed changes an optimum") {
    const Seeds seeds(60);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        Instance instance = random_instance(seed, seed % 2 == 0 ? RandomSize::small : RandomSize::tiny);
        if (seed % 3 == 0) instance = with_closures(std::move(instance), seed);
        SolveOptions options = briefly({seed % 7 == 0, seed % 5 == 0, seed % 4 == 1});
        const Plan usual = solve_or_report(instance, options);
        // The heuristics would often hide a wrong bound.
        options.disabled = {"annealing"};
        options.tuning = {{"pruning.stops", 0}, {"paths.timed-ticks", 0}};
        const Plan other = solve_or_report(instance, options);
        if (contradicts(other, usual) || contradicts(usual, other))
            report_fault(instance, options, outcome(other) + "; as usual: " + outcome(usual));
    }
}

TEST_CASE("the search for legs counts, and ends at the work limit") {
    const Instance instance = two_tolls(40);
    SolveOptions options = on_one_thread();
    set_option(options, "work-limit", "0.3");
    const Plan plan = solve(instance, options);
    CHECK(plan.stop == Plan::StopReason::work_limit);
    CHECK(plan.counters.at("ticks") > 300'000);
    CHECK(plan.counters.at("ticks") < 330'000);
}
