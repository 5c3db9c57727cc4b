#include <algorithm>

#include "muster/plan/past.hpp"
#include "muster/solver/diagnosis/cost_ceiling.hpp"
#include "muster/solver/diagnosis/watch.hpp"
#include "muster/support/error.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// One truck for three loads, due at B by period 3. A trip through the junction J takes two periods each way and costs
/// 4 loaded and 2 empty. A lane of length 3 runs from J to B too. So the loads arrive in periods 2, 6 and 10, for 116.
Instance one_truck() {
    Instance instance{.name = "one truck", .horizon = 16};
    instance.nodes = {{"A", NodeKind::terminal}, {"J", NodeKind::junction}, {"B", NodeKind::terminal}};
    instance.arcs = {{.id = "AJ", .from = "A", .to = "J", .length = 1, .two_way = true},
                     {.id = "JB", .from = "J", .to = "B", .length = 1, .two_way = true},
                     {.id = "lane", .from = "J", .to = "B", .length = 3, .two_way = true}};
    instance.assets = {{.id = "truck",
                        .location = "A",
                        .count = 1,
                        .weight_cap = 10,
                        .fixed_cost = 100,
                        .loaded_cost = 2,
                        .empty_cost = 1}};
    for (const char* id : {"a", "b", "c"}) {
        instance.components.push_back({.id = id,
                                       .origin = "A",
                                       .destination = "B",
                                       .latest_arrival = 3,
                                       .items = {{.name = "sand", .quantity = 10, .weight = 1}}});
    }
    return instance;
}

SolveOptions asking(const std::vector<std::pair<std::string, std::string>>& flags,
                    const std::optional<Plan>& repair = {}) {
    SolveOptions options = on_one_thread();
    for (const auto& [name, value] : flags) set_option(options, name, value);
    options.repair = repair;
    return options;
}

Plan least_tardy(const Instance& instance) { return solve(instance, asking({{"objective", "tardiness"}})); }

const Plan::Reason& reason_for(const Plan& plan, const std::string& cause) {
    const auto reason = std::ranges::find(plan.reasons, cause, &Plan::Reason::cause);
    REQUIRE_MESSAGE(reason != plan.reasons.end(), cause);
    return *reason;
}

}  // namespace

TEST_CASE("the least delay comes before the cost, by every exact method") {
    Instance instance = one_truck();
    for (const MethodEntry& method : exact_methods()) {
        const Plan plan = solve(instance, asking({{"objective", "tardiness"}, {"method", method.name}}));
        check_proves(instance, plan, 116);
        CHECK(plan.delay->worst == 7);
        CHECK(plan.delay->bound == 7);
    }
    CHECK(solve(instance, asking({{"objective", "lateness"}})).status == Plan::Status::infeasible);
    instance.assets[0].count = 2;
    for (ComponentRecord& component : instance.components) component.latest_arrival = 15;
    const Plan makespan = solve(instance, asking({{"objective", "lateness"}}));
    check_proves(instance, makespan, 214);
    CHECK(makespan.delay->worst == 6);
}

TEST_CASE("a delay objective that is stopped gives its best plan and both bounds") {
    Instance longer = read_instance("tests/data/what-if/overbooked.json");
    longer.horizon = 48;
    const Plan plan = solve(longer, asking({{"objective", "tardiness"}, {"work-limit", "0.6"}}));
    REQUIRE(plan.solved());
    CHECK(plan.delay->worst >= 11);  // No two loads fit the three lorries, and nine trips end in period 34.
    CHECK(plan.delay->bound <= 11);
    CHECK(plan.delay->bound > 0);
    CHECK(plan.counters.at("ticks") < 800'000);
    CHECK((plan.status == Plan::Status::optimal || plan.stop == Plan::StopReason::work_limit));
    CHECK(plan.bound.value() <= *plan.objective);
}

TEST_CASE("what does not pay is left behind, and its precedences lapse") {
    Instance instance = one_truck();
    for (ComponentRecord& component : instance.components) component.latest_arrival = 6;
    instance.components[0].drop_cost = 1e12;
    instance.components[1].drop_cost = 50;
    instance.components[2].drop_cost = 70;
    // With b carried, or its precedences kept, c would have to follow a by 8 periods.
    instance.precedence = {{"a", "b", 4}, {"b", "c", 4}};
    Plan plan = solve(instance, on_one_thread());
    check_proves(instance, plan, 160);
    CHECK(plan.schedule.dropped == std::vector<std::string>{"b"});

    const Plan mended = solve(instance, asking({}, plan));
    CHECK(mended.schedule.dropped == plan.schedule.dropped);
    check_consistent(instance, mended, 160, 160);
    instance.components[0].drop_cost = instance.components[1].drop_cost = instance.components[2].drop_cost = 1;
    check_proves(instance, solve(instance, on_one_thread()), 3);
    SolveOptions holding = asking({{"hold", "a"}});
    holding.start = plan;
    check_proves(instance, solve(instance, holding), 106);
}

TEST_CASE("a convoy that is under way goes round a road that has closed, and the past stays") {
    Instance instance = one_truck();
    const Plan old = least_tardy(instance);
    // The second load is on its way to J, which it reaches in period 5.
    instance.arcs[1].closed_during = {{5, 6}};
    for (const MethodEntry& method : exact_methods()) {
        const Plan plan =
            solve(instance, asking({{"objective", "tardiness"}, {"now", "5"}, {"method", method.name}}, old));
        check_proves(instance, plan, 120);
        CHECK(plan.delay->worst == 9);
        CHECK(same_past(old.schedule, plan.schedule, 5));
    }
    const Plan too_late = solve(instance, asking({{"objective", "tardiness"}, {"now", "6"}}, old));
    CHECK(too_late.status == Plan::Status::infeasible);
    CHECK(reason_for(too_late, "past").message.c_str() == doctest::Contains("starts while the arc is closed"));

    for (ComponentRecord& component : instance.components) {
        component.latest_arrival = 10;
        component.drop_cost = 1;
    }
    const Plan dropping = solve(instance, asking({{"now", "5"}}, old));
    check_proves(instance, dropping, 115);
    CHECK(dropping.schedule.dropped.size() == 1);
}

TEST_CASE("flags that cannot go together are refused") {
    const Instance instance = one_truck();
    const Plan old = least_tardy(instance);
    CHECK_THROWS_AS(solve(instance, asking({{"now", "5"}})), InputError);
    CHECK_THROWS_AS(solve(instance, asking({{"now", "2026-03-02 10:00"}}, old)), InputError);
    CHECK_THROWS_AS(solve(instance, asking({{"now", "5"}, {"vehicles", "packed"}}, old)), InputError);
    CHECK_THROWS_AS(solve(instance, asking({{"objective", "lateness"}, {"cutoff", "5"}})), InputError);
    SolveOptions saving = asking({{"objective", "tardiness"}});
    saving.resume = "search.checkpoint";
    CHECK_THROWS_AS(solve(instance, saving), InputError);
    Instance renamed = instance;
    renamed.assets[0].id = "lorry";
    CHECK_THROWS_AS(solve(renamed, asking({{"now", "5"}}, old)), InputError);
}

TEST_CASE("an infeasible result says how late the best plan would be") {
    Instance instance = one_truck();
    const std::string late = reason_for(solve(instance, on_one_thread()), "late_plan").message;
    CHECK(late.c_str() == doctest::Contains("is 7 periods late"));
    CHECK(late.c_str() == doctest::Contains("--objective tardiness"));
    instance.horizon = 8;
    CHECK(reason_for(least_tardy(instance), "longer_horizon").message.c_str() == doctest::Contains("horizon to 11"));
}

TEST_CASE("a capacity of 1 gets a warning, and the work limit bounds the search for reasons") {
    const Plan berth = solve(read_instance("tests/data/what-if/one-berth.json"), asking({{"vehicles", "packed"}}));
    CHECK(berth.warnings.at(0).c_str() == doctest::Contains("admits no whole vehicle"));
    const Plan plan = solve(read_instance("tests/data/what-if/overbooked.json"), asking({{"work-limit", "0.2"}}));
    CHECK(plan.status == Plan::Status::infeasible);
    CHECK(plan.counters.at("reasons_ticks") > 0);
    CHECK(plan.counters.at("ticks") < 300'000);
}

TEST_CASE("a large search with no plan finds the convoy that cannot move alone") {
    const Plan plan = solve(read_instance("tests/data/what-if/quake-small-helipad.json"),
                            asking({{"vehicles", "packed"}, {"work-limit", "1"}}));
    CHECK(plan.status == Plan::Status::infeasible);
    CHECK(reason_for(plan, "minimal_conflict").components == std::vector<std::string>{"USAR Ankara"});
}

TEST_CASE("no plan costs as much as the ceiling, and a bound that reaches it ends the search") {
    for (const KnownCase& known : all_small_cases()) {
        if (known.optimum < infinity)
            CHECK(known.optimum < cost_ceiling(Transport(expand(read_instance(known.file), known.variant))));
    }
    const SolveOptions options = on_one_thread();
    const SolveContext context(options);
    BestSoFar best_so_far(context, "");
    const Transport transport(expand(one_truck()));
    watch_for_no_plan(transport, context, best_so_far, [&] {
        best_so_far.on_progress({.work = {}, .bound = 116});
        CHECK(!best_so_far.infeasible());
        best_so_far.on_progress({.work = {}, .bound = 1000});
    });
    CHECK(best_so_far.plan().status == Plan::Status::infeasible);
}
