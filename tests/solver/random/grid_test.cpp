#include "muster/lp/grid/bound.hpp"
#include "muster/support/random.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Each price is shaken, and a few are made absurd.
void shake(grid::Prices& prices, Random& random) {
    const auto shake_all = [&](std::vector<double>& series) {
        for (double& price : series) {
            const std::array absurd{-1.0, 0.0, 1e9, infinity, std::nan("")};
            const std::uint64_t draw = random.next() % 1000;
            price = draw < absurd.size() ? absurd[draw] : price * (0.9 + static_cast<double>(draw) / 2500);
        }
    };
    std::ranges::for_each(prices.vehicles, shake_all);
    std::ranges::for_each(prices.draw_links, shake_all);
    for (auto& rows : prices.loads) std::ranges::for_each(rows, shake_all);
    for (auto& links : prices.run_links) {
        for (auto& [hop, series] : links) shake_all(series);
    }
    for (std::vector<bool>& pools : prices.scarce) {
        for (auto&& scarce : pools) scarce = random.next() % 4 == 0 ? !scarce : static_cast<bool>(scarce);
    }
}

/// The highest of the grid's bound, and of those that shaken prices prove.
double highest_grid_bound(const Instance& instance, Variant variant) {
    const auto base = std::make_shared<const legs::LegBase>(
        std::make_shared<const Transport>(expand(instance, variant)), Techniques{}, StopToken{});
    grid::GridBound bound(base);
    bound.advance(20'000, {});
    double highest = bound.bound();
    if (bound.program() == nullptr) return highest;
    const grid::Model& model = bound.model();
    const grid::Kernels kernels = grid::available_kernels().back();
    Random random(1);
    for (int trial = 0; trial < 3; ++trial) {
        grid::Prices prices = bound.program()->prices(bound.region());
        shake(prices, random);
        const double gain = grid::make_valid(model, bound.region(), prices);
        double trips = 0;
        for (int convoy = 0; convoy < std::ssize(model.journeys); ++convoy)
            trips += grid::Trips(model, bound.region(), prices, convoy, kernels).least();
        const double proved = grid::proved_bound(trips, gain) * base->network.transport->cost_unit;
        CHECK(!std::isnan(proved));
        highest = std::max(highest, proved);
    }
    return highest;
}

bool above(double bound, double cost) { return bound > cost * (1 + 1e-6) + 1e-6; }

}  // namespace

TEST_CASE("the grid stays below the known optima, and is mostly near them") {
    int feasible = 0;
    int near = 0;
    for (const KnownCase& known : all_small_cases()) {
        if (known.optimum == infinity) continue;
        INFO(known.file.string(), describe(known.variant));
        const double bound = highest_grid_bound(read_instance(known.file), known.variant);
        CHECK(!above(bound, known.optimum));
        ++feasible;
        near += bound >= 0.9 * known.optimum ? 1 : 0;
    }
    CHECK(near >= 0.6 * feasible);
}

TEST_CASE("the grid cuts off neither a planted plan nor the search's plan under any variant") {
    const Seeds seeds(150);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        INFO("seed ", seed);
        const auto [instance, planted] = planted_plan(seed);
        CHECK(!above(highest_grid_bound(instance, planted.options.variant), planted.objective.value()));
        const Variant variant{.unlimited_fleet = seed % 5 == 0,
                              .share_all = seed % 2 == 0,
                              .whole_vehicles = seed % 3 > 0,
                              .packed_vehicles = seed % 3 > 1};
        SolveOptions options = briefly(variant);
        options.work_limit = 0.03;
        const Plan plan = solve_or_report(instance, options);
        if (plan.objective) CHECK(!above(highest_grid_bound(instance, variant), *plan.objective));
    }
}

TEST_CASE("the tree on the grid cuts off no planted plan, and agrees with the legs") {
    const Seeds seeds(200);
    std::uint64_t split = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const auto [instance, planted] = planted_plan(seed);
        SolveOptions options = briefly(planted.options.variant);
        options.relaxation = "grid";
        options.work_limit = 0.3;
        // Without a good plan at hand, a wrong bound shows.
        if (seed % 2 == 0) options.disabled = {"annealing", "rounding"};
        const Plan plan = solve_or_report(instance, options);
        split += plan.counters.contains("stage_grid") && plan.counters.at("stage_grid") > 1 ? 1 : 0;
        SolveOptions on_legs = options;
        on_legs.relaxation = "handovers";
        on_legs.disabled.clear();
        const Plan other = solve_or_report(instance, on_legs);
        if (contradicts(plan, planted) || contradicts(plan, other) || contradicts(other, plan))
            report_fault(instance, options,
                         outcome(plan) + "; legs: " + outcome(other) + "; planted: " + outcome(planted));
    }
    MESSAGE("the grid was split in ", split, " runs");
    CHECK(split * 50 >= seeds.count);
}

TEST_CASE("the tree on the grid meets the known optima with every branching rule") {
    const std::vector<RuleEntry> rules = standard_rules().rules();
    std::size_t runs = 0;
    std::size_t proofs = 0;
    for (const KnownCase& known : all_small_cases()) {
        SolveOptions options = on_one_thread(known.variant);
        options.relaxation = "grid";
        options.branching = rules[runs++ % rules.size()].name;
        options.work_limit = 1;
        INFO(known.file.string(), describe(known.variant), " --branching ", options.branching);
        const Instance instance = read_instance(known.file);
        const Plan plan = solve(instance, options);
        check_consistent(instance, plan, known.optimum, known.optimum);
        proofs += proved(plan) ? 1 : 0;
    }
    CHECK(proofs * 10 >= runs * 9);
}
