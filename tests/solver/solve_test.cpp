#include <algorithm>

#include "muster/lp/legs/techniques.hpp"
#include "muster/support/error.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;
using doctest::Contains;

namespace {

constexpr double optimum = 16206.4583, whole_optimum = 19158;  // Of small002.

Instance in_other_units(Instance instance, double money, double weight) {
    const auto scale = [](std::optional<double>& value, double factor) {
        if (value) *value *= factor;
    };
    instance.pax_weight *= weight;
    for (AssetRecord& asset : instance.assets) {
        for (double* cost : {&asset.fixed_cost, &asset.loaded_cost, &asset.empty_cost}) *cost *= money;
        scale(asset.weight_cap, weight);
    }
    for (ArcRecord& arc : instance.arcs) {
        for (auto& [asset, values] : arc.per_asset.entries) {
            scale(values.loaded_cost, money);
            scale(values.empty_cost, money);
        }
    }
    for (ComponentRecord& component : instance.components) {
        for (ItemRecord& item : component.items) item.weight *= weight;
    }
    return instance;
}

std::string movements(const Plan& plan) {
    std::string text;
    for (const Journey& journey : plan.schedule.journeys) {
        for (const Move& move : journey.moves) text += move.arc + "@" + std::to_string(move.depart) + " ";
    }
    for (const Draw& draw : plan.schedule.draws) text += draw.asset + "x" + std::to_string(draw.count) + " ";
    return text;
}

}  // namespace

TEST_CASE("costs in cents or millions and weights in grams or kilotonnes give the same plan") {
    std::vector<Instance> instances{read_instance("instances/paper/p01.json")};
    for (const KnownCase& known : known_cases(shipped_cases)) {
        if (known.variant == Variant{} && known.optimum < infinity) instances.push_back(read_instance(known.file));
    }
    for (const Instance& instance : instances) {
        SolveOptions options = on_one_thread();
        options.gap = 0;
        const Plan plain = solve(instance, options);
        for (const double money : {100.0, 1e-6}) {
            const double weight = money > 1 ? 1e6 : 1e-3;
            INFO(instance.name, " with money times ", money);
            const Plan scaled = solve(in_other_units(instance, money, weight), options);
            CHECK(scaled.objective.value() / money == doctest::Approx(plain.objective.value()).epsilon(1e-7));
            // In a long search, rounding decides between equal plans.
            if (&instance != &instances.front()) CHECK(movements(scaled) == movements(plain));
        }
    }
}

TEST_CASE("a start is the first incumbent under every method") {
    const Instance instance = small_case("small002");
    SolveOptions options = on_one_thread();
    options.start = solve(instance, on_one_thread({.whole_vehicles = true}));
    for (const MethodEntry& method : exact_methods()) {
        INFO(method.name);
        options.method = method.name;
        const Plan plan = solve(instance, options);
        CHECK(plan.incumbents.at(0).source == "start");
        CHECK(plan.incumbents.at(0).objective == doctest::Approx(whole_optimum));
        check_proves(instance, plan, optimum);
    }
}

TEST_CASE("a start that breaks a rule is refused") {
    const Instance instance = small_case("small002");
    SolveOptions options = on_one_thread();
    options.start = solve(instance, options);
    options.start->schedule.draws.clear();
    CHECK_THROWS_WITH_AS(solve(instance, options), Contains("rule 3"), InputError);
    options.start = Plan{};
    CHECK_THROWS_WITH_AS(solve(instance, options), Contains("status is unknown"), InputError);
}

TEST_CASE("a cutoff at the optimum keeps it, and one below it does not prove infeasibility") {
    const Instance instance = small_case("small002");
    for (const MethodEntry& method : exact_methods()) {
        INFO(method.name);
        SolveOptions options = on_one_thread();
        options.method = method.name;
        options.cutoff = optimum + 1e-4;
        check_proves(instance, solve(instance, options), optimum);
        options.cutoff = 0.9 * optimum;
        const Plan plan = solve(instance, options);
        CHECK(plan.status == Plan::Status::unknown);
        CHECK(plan.stop == Plan::StopReason::finished);
        CHECK(plan.reasons.empty());
        CHECK(plan.bound.value() >= *options.cutoff * (1 - 2 * options.gap));
        check_consistent(instance, plan, optimum, optimum);
    }
}

TEST_CASE("whole vehicles begin from the fractional bound, and the paper's methods from a rounded plan too") {
    const Instance instance = small_case("small002");
    for (const MethodEntry& method : exact_methods()) {
        INFO(method.name);
        SolveOptions options = on_one_thread({.whole_vehicles = true});
        options.method = method.name;
        options.node_limit = 50;
        const Plan plan = solve(instance, options);
        CHECK(plan.fractional_bound.value() == doctest::Approx(optimum).epsilon(2e-4));
        CHECK((plan.incumbents.at(0).source == "fractional") == (method.name != "search"));
        check_consistent(instance, plan, whole_optimum, whole_optimum);
    }
}

TEST_CASE("sharing all begins from a plan with the instance's own sharing under every method") {
    const Instance instance = small_case("small002");
    for (const MethodEntry& method : exact_methods()) {
        INFO(method.name);
        SolveOptions options = on_one_thread({.share_all = true});
        options.method = method.name;
        const Plan plan = solve(instance, options);
        CHECK(plan.incumbents.at(0).source == "own-sharing");
        CHECK(std::ranges::all_of(plan.schedule.runs, [](const Run& run) { return run.convoy.empty(); }));
        check_proves(instance, plan, optimum);
    }
}

TEST_CASE("no technique is needed for the right answer") {
    const Instance instance = small_case("small002");
    for (const TechniqueSwitch& technique : technique_switches()) {
        INFO(technique.name);
        SolveOptions options = on_one_thread();
        options.disabled = {technique.name};
        check_proves(instance, solve(instance, options), optimum);
    }
}

TEST_CASE("every update is a plan that could be reported") {
    const Instance instance = small_case("small002");
    SolveOptions options = on_one_thread({.whole_vehicles = true});
    int with_plan = 0;
    options.on_update = [&](const Plan& plan) {
        check_consistent(instance, plan, whole_optimum, whole_optimum);
        with_plan += plan.solved() ? 1 : 0;
    };
    solve(instance, options);
    CHECK(with_plan > 0);
}

TEST_CASE("the options in a plan are enough to run it again") {
    SolveOptions options = on_one_thread({.unlimited_fleet = true});
    options.seed = 7;
    options.gap = 0.125;
    options.node_limit = 40;
    options.branching = "reliability:threshold=2";
    options.disabled = {technique_switches().at(0).name, technique_switches().at(1).name};
    const Plan plan = parse_plan(format_plan(solve(small_case("small002"), options)), "plan");
    SolveOptions again;
    again.variant = plan.options.variant;
    for (const auto& [key, value] : plan.options.settings) {
        std::string name = key;
        std::ranges::replace(name, '_', '-');
        set_option(again, name, setting_text(value));
    }
    for (const OptionRecord& record : option_table())
        CHECK_MESSAGE((record.get(again) == record.get(options)), record.name);
}

TEST_CASE("options that are set directly are validated too") {
    const Instance instance = small_case("small002");
    const auto refused = [&instance](const char* message, const std::function<void(SolveOptions&)>& spoil) {
        SolveOptions options;
        spoil(options);
        CHECK_THROWS_WITH_AS(solve(instance, options), Contains(message), InputError);
    };
    refused("--gap", [](SolveOptions& options) { options.gap = std::nan(""); });
    refused("--threads", [](SolveOptions& options) { options.threads = -1; });
    refused("--method", [](SolveOptions& options) { options.method = "DPM"; });
    refused("--branching", [](SolveOptions& options) { options.branching = "best"; });
    refused("--disable", [](SolveOptions& options) { options.disabled = {"nothing"}; });
}
