#include <set>

#include "muster/instances/generator.hpp"
#include "muster/lp/legs/techniques.hpp"
#include "muster/solver/tuning.hpp"
#include "muster/support/random.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("no technique changes an optimum") {
    const Instance problem = generate(paper_recipe(2));
    const double optimum = solve(problem, on_one_thread({.unlimited_fleet = true})).objective.value();
    for (const TechniqueSwitch& technique : technique_switches()) {
        CAPTURE(technique.name);
        SolveOptions options = on_one_thread({.unlimited_fleet = true});
        options.disabled = {technique.name};
        const Plan plan = solve(problem, options);
        CHECK(proved(plan));
        check_consistent(problem, plan, optimum * (1 - options.gap), optimum);
        for (const KnownCase& known : known_cases(shipped_cases)) {
            if (known.variant.share_all) continue;
            INFO(known.file.string(), describe(known.variant));
            options.variant = known.variant;
            const Instance instance = read_instance(known.file);
            check_proves(instance, solve(instance, options), known.optimum);
        }
    }
}

TEST_CASE("tours and handovers prove the same optima, under every rule") {
    const Instance instance = generate(paper_recipe(1));
    SolveOptions options = on_one_thread({.unlimited_fleet = true});
    options.relaxation = "handovers";
    const double optimum = solve(instance, options).objective.value();
    options.relaxation = "tours";
    for (const std::string rule : {"time-window", "reliability", "strong", "route-first"}) {
        CAPTURE(rule);
        options.branching = rule;
        const Plan plan = solve(instance, options);
        CHECK(proved(plan));
        check_consistent(instance, plan, optimum * (1 - options.gap), optimum);
    }
}

TEST_CASE("the trial takes tours where their bound is higher") {
    const Instance instance = generate(paper_recipe(7));
    SolveOptions options = on_one_thread();
    options.node_limit = 10;
    const Plan chosen = solve(instance, options);
    options.relaxation = "handovers";
    CHECK(chosen.bound_source == "tours");
    CHECK(chosen.bound.value() > solve(instance, options).bound.value());
}

TEST_CASE("a load that exactly fills an arc's capacity can move") {
    // Three loads of 0.1 vehicles add up to a little over 0.3 in floating point.
    const Instance instance = parse_instance(R"({"format": "muster/1", "name": "full", "horizon": 6,
        "nodes": [{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal"}],
        "arcs": [{"id": "AB", "from": "A", "to": "B", "mode": "road", "length": 1, "capacity": {"van": 0.3}}],
        "assets": [{"id": "van", "mode": "road", "location": "A", "carries": "cargo", "weight_cap": 10, "speed": 1,
                    "fixed_cost": 100}],
        "components": [{"id": "g", "origin": "A", "destination": "B", "latest_arrival": 5,
                        "items": [{"name": "box", "quantity": 3, "weight": 1}]}]})",
                                             "full");
    check_proves(instance, solve(instance, on_one_thread()), 30);
}

TEST_CASE("the vehicles that must clear a destination are in the bound of the legs") {
    // The second van counts twice as it arrives, so the first has to drive on to C.
    const Instance instance = parse_instance(R"({"format": "muster/1", "name": "crowded", "horizon": 8,
        "nodes": [{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal", "capacity": {"van": 2}},
                  {"id": "C", "kind": "terminal"}],
        "arcs": [{"id": "AB", "from": "A", "to": "B", "mode": "road", "length": 1},
                 {"id": "BC", "from": "B", "to": "C", "mode": "road", "length": 3}],
        "assets": [{"id": "van", "mode": "road", "location": "A", "carries": "cargo", "weight_cap": 1, "speed": 1,
                    "fixed_cost": 100, "loaded_cost": 2, "empty_cost": 1}],
        "components": [{"id": "g1", "origin": "A", "destination": "B", "latest_arrival": 2,
                        "items": [{"name": "box", "quantity": 1, "weight": 1}]},
                       {"id": "g2", "origin": "A", "destination": "B", "latest_arrival": 2,
                        "items": [{"name": "box", "quantity": 1, "weight": 1}]}]})",
                                             "crowded");
    SolveOptions options = on_one_thread();
    const Plan with_rows = solve(instance, options);
    check_proves(instance, with_rows, 207);
    CHECK(with_rows.bound_source == "legs");
    // The tree of the example in docs/search.md.
    CHECK(with_rows.root.value().bound.value() == doctest::Approx(204));
    CHECK(with_rows.counters.at("stage_handovers_by_asset") == 3);
    CHECK(with_rows.counters.at("flaw_capacity") >= 1);
    options.disabled = {"capacity-rows"};
    const Plan without = solve(instance, options);
    check_proves(instance, without, 207);
    CHECK(without.bound_source == "dpm");
    CHECK(without.counters.at("flaw_none") >= 1);
    CHECK(without.counters.at("stage_dpm") >= 1);
}

TEST_CASE("every tree node is counted under one stage") {
    for (const Variant variant : {Variant{}, Variant{.whole_vehicles = true}}) {
        const Plan plan = solve(generate(paper_recipe(3)), on_one_thread(variant));
        std::int64_t staged = 0;
        std::int64_t flawed = 0;
        for (const auto& [name, count] : plan.counters) {
            staged += name.starts_with("stage_") ? count : 0;
            flawed += name.starts_with("flaw_") ? count : 0;
        }
        CHECK(staged == plan.nodes);
        CHECK(flawed > 0);
        CHECK(flawed < plan.nodes);
        CHECK(plan.counters.at("given_up_nodes") == 0);
    }
}

TEST_CASE("no value in the range of the search's tuning changes an optimum") {
    const std::vector<KnownCase> cases = known_cases(shipped_cases);
    std::vector<TuningValue> values = tuning_values();
    std::erase_if(values, [](const TuningValue& value) {
        const std::set<std::string> subjects{"engine", "trial", "node", "legs", "handovers", "tours"};
        return !subjects.contains(value.name.substr(0, value.name.find('.')));
    });
    Random random(0);
    for (int trial = 0; trial < 30; ++trial) {
        const KnownCase& known = cases[random.next() % cases.size()];
        SolveOptions options = on_one_thread(known.variant);
        options.work_limit = 0.2;
        for (const TuningValue& value : values) {
            if (random.chance(0.3)) options.tuning[value.name] = random.chance(0.5) ? value.least : value.most;
        }
        INFO("trial ", trial, ": ", known.file.string(), describe(known.variant));
        const Instance small = read_instance(known.file);
        check_consistent(small, solve(small, options), known.optimum, known.optimum);
    }
}

TEST_CASE("the printed coupling is proved where pooling on the first arc alone would seem to pay") {
    const Instance instance = generate(paper_recipe(6));
    SolveOptions options = on_one_thread({.unlimited_fleet = true});
    const double apart = solve(instance, options).objective.value();
    options.variant.share_all = true;
    options.node_limit = 5000;
    const Plan shared = solve(instance, options);
    CHECK(proved(shared));
    CHECK(shared.bound_source == "tours");
    check_consistent(instance, shared, apart * (1 - options.gap), apart);
}

TEST_CASE("a plan comes before the root's LP is solved, with 40 convoys and with tight capacities") {
    Recipe large = paper_recipe(15);
    large.components = 40;
    for (const Recipe& recipe : {large, hard_recipe(9)}) {
        const Instance instance = generate(recipe);
        std::atomic<bool> found = false;
        SolveOptions options = on_one_thread();
        options.interrupt = &found;
        options.on_update = [&](const Plan& plan) { found = plan.objective.has_value(); };
        options.node_limit = 1;
        const Plan plan = solve(instance, options);
        CHECK(plan.status == Plan::Status::feasible);
        CHECK(plan.nodes == 0);
        check_consistent(instance, plan, 0, infinity);
    }
}

TEST_CASE("whole vehicles get a plan at once where the fractional optimum drains the pools") {
    const Instance instance = generate(paper_recipe(1));
    SolveOptions options = on_one_thread({.whole_vehicles = true});
    options.node_limit = 1;
    for (options.seed = 0; options.seed < 6; ++options.seed) {
        CAPTURE(options.seed);
        const Plan plan = solve(instance, options);
        CHECK(plan.status == Plan::Status::feasible);
        CHECK(plan.incumbents.at(0).source != "res");  // The dive on the legs must not get lost.
        check_consistent(instance, plan, 0, infinity);
    }
}
