#include "cbc.hpp"
#include "closed_arcs.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/exchange.hpp"
#include "muster/plan/checker.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"
#include "solver/random/reference_model.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Half are fitted tightly around a plan with waits and loops, which their closures spare.
std::pair<Instance, Variant> closed_case(std::uint64_t seed) {
    auto [instance, plan] = planted_plan(seed);
    if (seed % 2 == 0 || has_specks(instance)) {
        instance = random_instance(seed, RandomSize::tiny);
        plan.schedule = {};
    }
    if (seed % 3 == 0) instance = with_negative_lag(std::move(instance), seed);
    return {with_closures(std::move(instance), seed, plan.schedule), plan.options.variant};
}

/// The least cost over all sets of convoys that may be left behind, each by a solve without them.
double least_cost_of_subsets(const Instance& instance, Variant variant) {
    double least = infinity;
    for (unsigned dropped = 0; dropped < 1U << instance.components.size(); ++dropped) {
        Instance rest = instance;
        rest.components.clear();
        double cost = 0;
        for (std::size_t index = 0; index < instance.components.size(); ++index) {
            ComponentRecord convoy = instance.components[index];
            const double price = std::exchange(convoy.drop_cost, std::nullopt).value_or(infinity);
            if ((dropped >> index & 1U) == 0) {
                rest.components.push_back(convoy);
                continue;
            }
            cost += price;
            std::erase_if(rest.precedence, [&](const PrecedenceRecord& order) {
                return order.first == convoy.id || order.then == convoy.id;
            });
        }
        if (cost >= least) continue;
        for (ArcRecord& arc : rest.arcs) {
            std::erase_if(arc.closed_to_items, [&](const std::string& name) {
                return std::ranges::none_of(rest.components, [&](const ComponentRecord& convoy) {
                    return std::ranges::count(convoy.items, name, &ItemRecord::name) > 0;
                });
            });
        }
        SolveOptions options = on_one_thread(variant);
        options.gap = 0;
        if (!rest.components.empty()) cost += solve(rest, options).objective.value_or(infinity);
        least = std::min(least, cost);
    }
    return least;
}

}  // namespace

TEST_CASE("with closures and negative lags, every method agrees with the unreduced model") {
    const Seeds seeds(60);
    std::uint64_t decided = 0, plans = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const auto [instance, variant] = closed_case(seed);
        const Plan reference = solve_reference(expand(instance, variant));
        decided += proved(reference) ? 1 : 0;
        plans += reference.objective ? 1 : 0;
        std::vector<SolveOptions> ways = every_way(variant);
        if (seeds.one_way) ways = {briefly(variant), ways[seed / 6 % ways.size()]};
        for (const SolveOptions& options : ways) {
            const Plan plan = solve_or_report(instance, options);
            const bool gave_up = options.method == "search" && plan.stop == Plan::StopReason::finished && !proved(plan);
            if (gave_up || contradicts(plan, reference) || contradicts(reference, plan))
                report_fault(instance, options, outcome(plan) + "; reference: " + outcome(reference));
        }
    }
    MESSAGE("the reference proved ", decided, " of ", seeds.count, " instances, and found plans for ", plans);
    CHECK(decided * 4 >= seeds.count * 3);
    CHECK(plans * 3 >= seeds.count);
}

TEST_CASE("Cbc on the exported DPM leaves behind the convoys that do not pay") {
    if (lacks_cbc()) return;
    const Seeds seeds(24);
    std::uint64_t partial = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Instance instance = random_instance(seed, RandomSize::tiny);
        if (seed % 2 == 0) instance = with_closures(std::move(instance), seed);
        if (seed % 3 == 0) instance = with_negative_lag(std::move(instance), seed);
        Random random(seed);
        for (ComponentRecord& convoy : instance.components) {
            if (random.chance(0.75)) convoy.drop_cost = 100 << random.between(2, 10);
        }
        const Variant variant{.share_all = seed % 5 == 0};
        const Problem problem = expand(instance, variant);
        const Plan theirs = import_solution(problem, solve_with_cbc(problem, PaperModel::dpm), "cbc");
        const double least = least_cost_of_subsets(instance, variant);
        REQUIRE(theirs.solved() == (least < infinity));
        if (!theirs.solved()) continue;
        CHECK(theirs.objective.value_or(0) == doctest::Approx(least).epsilon(1e-6));
        for (const Violation& violation : check(problem, theirs).violations) FAIL_CHECK(violation.message);
        partial += theirs.schedule.dropped.size() == 1 ? 1 : 0;
    }
    MESSAGE(partial, " of ", seeds.count, " plans carry one convoy and leave the other");
    CHECK(partial * 8 >= seeds.count);
}
