#include "plan/dispatched.hpp"
#include "solver/random/comparison.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// The plan that the generator made an operation fit.
Plan planted_in(const generator::Operation& operation, Variant variant) {
    const Problem problem = expand(operation.instance, variant);
    Plan plan;
    plan.status = Plan::Status::feasible;
    plan.options.variant = variant;
    plan.schedule = dispatched(problem, operation.dispatch);
    const Verdict verdict = check(problem, plan.schedule);
    REQUIRE(verdict.passed());
    plan.objective = verdict.cost.total();
    return plan;
}

/// Solves by each method, and returns the cheapest plan known. `best` is one to begin with. Counts the proofs.
Plan compare_methods(const Instance& instance, Variant variant, Plan best, std::uint64_t& proofs) {
    constexpr double million_ticks = 0.12;
    const std::vector<SolveOptions> ways = every_way(variant);
    std::vector<Plan> plans;
    for (SolveOptions options : ways) {
        options.work_limit = options.method == "heuristic" ? million_ticks / 4 : million_ticks;
        // A bound is wanted of them, so they need not look for a plan first.
        if (options.method != "heuristic") options.start = best;
        if (options.relaxation == "handovers") options.debug_plan = best;
        const Plan& plan = plans.emplace_back(solve_or_report(instance, options));
        proofs += proved(plan) ? 1 : 0;
        if (plan.objective.value_or(infinity) < best.objective) best = plan;
    }
    for (std::size_t way = 0; way < ways.size(); ++way) {
        INFO(instance.name, describe(variant), " --method ", ways[way].method);
        CHECK(plans[way].status != Plan::Status::infeasible);
        if (contradicts(plans[way], best))
            report_fault(instance, ways[way], outcome(plans[way]) + "; another: " + outcome(best));
    }
    return best;
}

}  // namespace

TEST_CASE("on small operations, no method's bound exceeds the planted plan or another method's") {
    const Seeds seeds(3);
    std::uint64_t proofs = 0;
    const std::vector<std::string> shapes = operation_shapes();
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const generator::Operation operation =
            generator::draw_operation({.shape = shapes[seed % shapes.size()],
                                       .components = 2 + static_cast<int>(seed / 6 % 3),
                                       .seed = seed,
                                       .horizon = 24,
                                       .capacity = seed % 2 == 1 ? std::optional(0.0) : std::nullopt});
        // Each model's plans are plans of the next.
        const Variant packed{.whole_vehicles = true, .packed_vehicles = true};
        Plan best = planted_in(operation, packed);
        for (const Variant variant : {packed, Variant{.whole_vehicles = true}, Variant{}})
            best = compare_methods(operation.instance, variant, std::move(best), proofs);
    }
    MESSAGE(proofs, " runs ended in a proof");
    CHECK(proofs > 0);
}
