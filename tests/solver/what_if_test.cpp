#include <algorithm>

#include "muster/instances/random_instance.hpp"
#include "muster/network/timetable.hpp"
#include "muster/support/text.hpp"
#include "random_runs.hpp"
#include "solver/known_cases.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::vector<std::string> moved_between(const Plan& before, const Plan& after) {
    const auto same = [](const Move& one, const Move& other) {
        return one.arc == other.arc && one.depart == other.depart && one.arrive == other.arrive;
    };
    std::vector<std::string> moved;
    for (const Journey& journey : before.schedule.journeys) {
        const auto now = std::ranges::find(after.schedule.journeys, journey.component, &Journey::component);
        if (now != after.schedule.journeys.end() && !std::ranges::equal(journey.moves, now->moves, same))
            moved.push_back(journey.component);
    }
    return moved;
}

Plan repaired(const Instance& instance, const Plan& earlier, const std::vector<std::string>& held = {},
              Variant variant = {}) {
    SolveOptions options = on_one_thread(variant);
    options.repair = earlier;
    options.hold = held;
    return solve(instance, options);
}

/// From A to B by the junction J, from which roads also lead to the lay-by P and the yard T. Each arc takes a period.
Instance with_side_roads() {
    Instance instance{.horizon = 20,
                      .nodes = {{"A", NodeKind::terminal},
                                {"B", NodeKind::terminal},
                                {"J", NodeKind::junction},
                                {"P", NodeKind::parking},
                                {"T", NodeKind::transfer}}};
    for (const std::string end : {"A", "B", "P", "T"})
        instance.arcs.push_back({.id = "J" + end, .from = "J", .to = end, .length = 1, .two_way = true});
    instance.assets = {
        {.id = "truck", .location = "A", .weight_cap = 10, .fixed_cost = 100, .loaded_cost = 2, .empty_cost = 1}};
    for (const char* id : {"held", "free@"}) {
        instance.components.push_back({.id = id,
                                       .origin = "A",
                                       .destination = "B",
                                       .latest_arrival = 19,
                                       .items = {{.name = "sand", .quantity = 10, .weight = 1}}});
    }
    return instance;
}

/// A plan that has only the times of the convoy `held`: it takes these arcs from period 1 on, and waits at a blank.
Plan walking(const std::vector<std::string>& arcs) {
    Plan plan;
    std::vector<Move>& moves = plan.schedule.journeys.emplace_back(Journey{"held", {}}).moves;
    Period now = 1;
    for (const std::string& arc : arcs) {
        if (!arc.empty()) moves.push_back({arc, now, now + 1, {}});
        ++now;
    }
    return plan;
}

}  // namespace

TEST_CASE("a held convoy keeps its detours") {
    const std::vector<std::vector<std::string>> walks{
        {"JA.back", "JP", "", "JP.back", "JB"},                                 // To wait in the lay-by.
        {"JA.back", "JP", "JP.back", "JP", "JP.back", "JB"},                    // Twice round.
        {"JA.back", "JT", "", "JT.back", "JT", "JT.back", "JB"},                // Back to a stop.
        {"JA.back", "JP", "JP.back", "JT", "JT.back", "JP", "JP.back", "JB"}};  // One lay-by in two hops.
    for (const auto& walk : walks) {
        for (const Variant variant : {Variant{}, Variant{.share_all = true}, Variant{false, false, true, true}}) {
            INFO(joined(walk, " "), describe(variant));
            const Plan earlier = walking(walk);
            const Plan plan = repaired(with_side_roads(), earlier, {"held"}, variant);
            REQUIRE(plan.solved());
            CHECK(moved_between(earlier, plan).empty());
            // One truck makes the walk, goes back empty, and takes the other convoy.
            const double cost = 100 + 2.0 * std::ssize(earlier.schedule.journeys[0].moves) + 2 + 4;
            check_consistent(with_side_roads(), plan, cost, cost);

            SolveOptions options = on_one_thread(variant);
            options.start = plan;
            options.hold = {"held"};
            const Plan best = solve(with_side_roads(), options);
            CHECK(moved_between(earlier, best).empty());
            CHECK(best.objective.value() == doctest::Approx(cost));
            check_consistent(with_side_roads(), best, cost, cost);
            if (!variant.share_all) CHECK(best.status == Plan::Status::optimal);
        }
    }
}

TEST_CASE("a held convoy keeps a slow pace, though a later start would save a vehicle") {
    Instance instance = with_side_roads();
    instance.assets.push_back(instance.assets[0]);
    instance.assets[1].id = "crawler";
    instance.assets[1].speed = 0.25;
    instance.assets[1].fixed_cost = 1000;
    instance.components[1].latest_arrival = 2;  // Its truck is back in period 4.
    Plan earlier;
    earlier.schedule.journeys = {{"held", {{"JA.back", 1, 5, {}}, {"JB", 5, 6, {}}}}};
    const Plan plan = repaired(instance, earlier, {"held"});
    CHECK(moved_between(earlier, plan).empty());
    check_proves(instance, plan, 208);
}

TEST_CASE("a detour that no vehicle can make in time is proved infeasible") {
    Instance instance = with_side_roads();
    instance.assets[0].ready = 2;  // Soon enough for the same arrival without the detour.
    const Plan plan = repaired(instance, walking({"JA.back", "JP", "JP.back", "JB"}), {"held"});
    CHECK(plan.status == Plan::Status::infeasible);
    CHECK(plan.reasons.at(0).cause == "held");
}

TEST_CASE("a repair keeps the old plan's model, but for what is chosen") {
    const Instance instance = read_instance("tests/data/what-if/more-water.json");
    Plan earlier = read_plan("tests/data/what-if/more-water.old-plan.json");
    const Plan plan = repaired(instance, earlier);
    CHECK(plan.options.variant == earlier.options.variant);
    CHECK(!plan.schedule.manifests.empty());
    check_consistent(instance, plan, 29'210, plan.objective.value());

    earlier.options.variant.unlimited_fleet = true;
    CHECK(repaired(instance, earlier, {}, {.share_all = true, .whole_vehicles = true}).options.variant ==
          Variant{true, true, true, false});
    SolveOptions options = on_one_thread();
    options.repair = earlier;
    set_option(options, "vehicles", "fractional");
    CHECK(solve(instance, options).options.variant == Variant{.unlimited_fleet = true});
    set_option(options, "fleet", "limited");
    CHECK(solve(instance, options).options.variant == Variant{});
}

TEST_CASE("a repair after a change to one convoy of forty moves few of the others") {
    Instance instance = read_instance("instances/large/m03.json");
    SolveOptions options = on_one_thread();
    options.work_limit = 0.5;
    const Plan earlier = solve(instance, options);
    for (ItemRecord& item : instance.components[7].items) item.quantity *= 1.05;
    const Plan plan = repaired(instance, earlier);
    REQUIRE(plan.solved());
    check_consistent(instance, plan, 0, plan.objective.value());
    CHECK(moved_between(earlier, plan).size() <= 2);
    CHECK(plan.objective.value() < 1.02 * earlier.objective.value());
}

TEST_CASE("a repair makes a fractional plan whole, and takes new and lost convoys") {
    Instance instance = read_instance("instances/examples/relief.json");
    const Plan earlier = solve(instance, on_one_thread());
    const Plan whole = repaired(instance, earlier, {}, {.whole_vehicles = true});
    REQUIRE(whole.solved());
    check_consistent(instance, whole, 29'000, 29'210);
    instance.components[0].id = "second team";
    const Plan renamed = repaired(instance, earlier);
    CHECK(renamed.objective.value() == doctest::Approx(earlier.objective.value()).epsilon(1e-4));
    CHECK(moved_between(earlier, renamed).empty());
}

TEST_CASE("a convoy that cannot be held is named with the cause") {
    Instance instance = read_instance("instances/examples/relief.json");
    const Plan earlier = solve(instance, on_one_thread());
    check_mentions(refusal([&] { repaired(instance, earlier, {"supplies,enginers"}); }), "did you mean \"engineers\"?");
    Instance late = instance;
    late.components[0].earliest_departure = 30;
    check_mentions(refusal([&] { repaired(late, earlier, {"rescue team"}); }),
                   "\"rescue team\" cannot be held: it leaves at");
    for (AssetRecord& asset : instance.assets) asset.ready += asset.id == "train" ? 30 : 0;
    const Plan plan = repaired(instance, earlier, {"engineers"});
    CHECK(plan.status == Plan::Status::infeasible);
}

TEST_CASE("repairs and holds agree with solving anew") {
    const Seeds seeds(40);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Instance instance = random_instance(seed, RandomSize::small);
        SolveOptions options = on_one_thread();
        options.work_limit = 0.5;
        const Plan earlier = solve(instance, options);
        if (!earlier.solved()) continue;
        const std::string& held = instance.components.back().id;
        options.start = earlier;
        options.hold = {held};
        const Plan around = solve(instance, options);
        check_consistent(instance, around, earlier.bound.value_or(0), earlier.objective.value());
        const Problem problem = expand(instance);
        const auto arrival = [&](const Plan& plan) {
            const Step last = timetable_of(problem, plan.schedule).back().back();
            return last.depart + last.pace;
        };
        CHECK(arrival(around) == arrival(earlier));

        instance.components.front().items.front().quantity += 2;
        instance.components.front().earliest_departure += static_cast<Period>(seed % 2);
        options.start.reset();
        options.hold.clear();
        const Plan anew = solve(instance, options);
        options.repair = earlier;
        options.work_limit = 3;
        const Plan mended = solve(instance, options);
        if (proved(anew)) CHECK(mended.solved() == anew.solved());
        if (anew.solved()) check_consistent(instance, mended, anew.bound.value_or(0), anew.objective.value());
    }
}
