#include "muster/instances/random_instance.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"
#include "solver/random/reference_model.hpp"

using namespace muster;
using namespace muster::testing;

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
