#include "muster/engine/search.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"
#include "solver/random/reference_model.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

Plan solve_reference(const Problem& problem) {
    SearchOptions options;
    options.node_limit = 100;
    const SearchResult result =
        Search(make_mip(std::make_shared<const MixedProgram>(reference_model(problem))), options).run();
    Plan plan;
    plan.bound = result.progress.bound;
    if (result.incumbent) plan.objective = result.incumbent->objective;
    if (result.status == SearchStatus::optimal) plan.status = Plan::Status::optimal;
    if (result.status == SearchStatus::infeasible) plan.status = Plan::Status::infeasible;
    return plan;
}

}  // namespace

TEST_CASE("every method agrees with the unreduced model") {
    const Seeds seeds(100);
    std::uint64_t decided = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        auto [instance, model] = corner_case(seed);
        const Variant variant = model.options.variant;
        if (seed % 8 == 0 || has_specks(instance)) instance = random_instance(seed, RandomSize::tiny);
        const Plan reference = solve_reference(expand(instance, variant));
        decided += proved(reference) ? 1 : 0;
        for (const SolveOptions& options : every_way(variant)) {
            const Plan plan = solve_or_report(instance, options);
            if (contradicts(plan, reference) || contradicts(reference, plan))
                report_fault(instance, options, outcome(plan) + "; reference: " + outcome(reference));
        }
    }
    MESSAGE("the reference proved ", decided, " of ", seeds.count, " instances");
    CHECK(decided * 4 >= seeds.count * 3);
}
