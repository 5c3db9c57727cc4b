#include "muster/instances/clock.hpp"
#include "muster/plan/comparison.hpp"
#include "muster/plan/summary.hpp"
#include "solver/known_cases.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Two convoys use the same two lorries, from 08:00 to 10:00 and from 17:00 to 19:00 on 3 March. Its periods are hours
/// from 06:00 on the day before.
Plan lorry_plan() { return read_plan("tests/data/what-if/start-moved.old-plan.json"); }

/// Its instance on another clock. The lorries keep their 60 km an hour.
Instance lorries_from(const std::string& start, int minutes_a_period = 60) {
    Instance instance = read_instance("tests/data/what-if/start-moved.json");
    instance.start = start;
    instance.period_length = std::to_string(minutes_a_period) + " min";
    instance.horizon = 72 * 60 / minutes_a_period;
    instance.assets.front().speed = minutes_a_period;
    for (ComponentRecord& component : instance.components) {
        component.earliest_departure = 0;
        component.latest_arrival = instance.horizon - 1;
    }
    return instance;
}

std::string clock_times(const Plan& plan) {
    std::string text;
    for (const Journey& journey : plan.schedule.journeys) {
        for (const Move& move : journey.moves)
            text += short_moment_text(plan.clock.value(), move.depart) + " - " +
                    short_moment_text(plan.clock.value(), move.arrive) + "; ";
    }
    return text;
}

SolveOptions from_lorry_plan(std::optional<Plan> SolveOptions::*flag, const std::vector<std::string>& held = {}) {
    SolveOptions options = on_one_thread();
    options.*flag = lorry_plan();
    options.hold = held;
    return options;
}

}  // namespace

TEST_CASE("held convoys keep their clock times when the start has moved") {
    const Instance instance = read_instance("tests/data/what-if/start-moved.json");
    const Plan plan = solve(instance, from_lorry_plan(&SolveOptions::repair, {"first,second"}));
    CHECK(clock_times(plan) == "3 Mar 08:00 - 3 Mar 10:00; 3 Mar 17:00 - 3 Mar 19:00; ");
    CHECK(plan.schedule.journeys.front().moves.front().depart == 14);
    check_proves(instance, plan, 2200);
}

TEST_CASE("a plan keeps its clock times under an earlier or later start and finer periods") {
    for (const Instance& instance : {lorries_from("2026-03-01 23:00"), lorries_from("2026-03-03 08:00"),
                                     lorries_from("2026-03-02 06:00", 30), lorries_from("2026-03-02 18:20", 20)}) {
        INFO(instance.start, ", ", instance.period_length);
        CHECK(check(expand(instance), lorry_plan()).passed());
        check_mentions(summarise(expand(instance), lorry_plan()), "(3 Mar 17:00)");
        CHECK(solve(instance, from_lorry_plan(&SolveOptions::debug_plan)).solved());
        Instance heavier = instance;
        heavier.components.front().items.front().quantity = 30;
        for (const Plan& plan : {solve(instance, from_lorry_plan(&SolveOptions::start)),
                                 solve(instance, from_lorry_plan(&SolveOptions::start, {"second"})),
                                 solve(heavier, from_lorry_plan(&SolveOptions::repair)),
                                 solve(heavier, from_lorry_plan(&SolveOptions::repair, {"first", "second"}))}) {
            CHECK(clock_times(plan) == clock_times(lorry_plan()));
            check_mentions(compare_plans(lorry_plan(), plan), "same route and times: 2 of 2");
        }
    }
}

TEST_CASE("a time between two periods is named, and a repair takes the next period") {
    const Instance instance = lorries_from("2026-03-02 06:00", 120);
    const std::string fault = "2026-03-03 17:00, which lies between two of the instance's periods";
    check_mentions(describe(check(expand(instance), lorry_plan()).violations.at(0)), fault);
    check_mentions(refusal([&] { solve(instance, from_lorry_plan(&SolveOptions::start)); }), fault);
    check_mentions(refusal([&] { solve(instance, from_lorry_plan(&SolveOptions::repair, {"second"})); }), fault);
    CHECK(clock_times(solve(instance, from_lorry_plan(&SolveOptions::repair, {"first"}))) ==
          "3 Mar 08:00 - 3 Mar 10:00; 3 Mar 18:00 - 3 Mar 20:00; ");
    CHECK(clock_times(solve(lorries_from("2026-03-02 06:15"), from_lorry_plan(&SolveOptions::repair))) ==
          "3 Mar 08:15 - 3 Mar 10:15; 3 Mar 17:15 - 3 Mar 19:15; ");
}

TEST_CASE("a convoy that left before the new start cannot be held, and is planned anew") {
    const Instance instance = lorries_from("2026-03-03 12:00");
    CHECK(!check(expand(instance), lorry_plan()).passed());
    check_mentions(refusal([&] { solve(instance, from_lorry_plan(&SolveOptions::repair, {"first"})); }),
                   "it leaves at -4 (3 Mar 08:00), but cannot before 0 (3 Mar 12:00)");
    const Plan plan = solve(instance, from_lorry_plan(&SolveOptions::repair));
    check_consistent(instance, plan, 2200, 2200);
    check_mentions(clock_times(plan), "; 3 Mar 17:00 - 3 Mar 19:00; ");
}

TEST_CASE("periods stay as they are unless both have a clock") {
    SolveOptions options = from_lorry_plan(&SolveOptions::repair, {"first"});
    options.repair->clock.reset();
    std::string log;
    options.log = [&](std::string_view line) { log += line; };
    CHECK(solve(lorries_from("2026-03-02 18:00"), options).schedule.journeys.at(0).moves.at(0).depart == 26);
    check_mentions(log, "Only the instance has dates");
}

TEST_CASE("a comparison shows each time that changed, by the clock") {
    const Plan plan = lorry_plan();
    Plan later = plan;
    later.clock->start += 12 * 3600;
    const std::string moved = compare_plans(plan, later);
    for (const char* part : {"0 of 2", "26 (3 Mar 08:00)", "26 (3 Mar 20:00)", "+12 h", "from 2026-03-02 18:00"})
        check_mentions(moved, part);

    Plan before = plan;
    before.clock.reset();
    before.schedule.journeys[0].moves.push_back({"onward", 40, 44, {}});
    Plan after = before;
    after.schedule.journeys[0].moves[0].arrive = 31;
    const std::string slower = compare_plans(before, after);
    for (const char* part : {"1 of 2", "arrival by lane", " 28 ", " 31 ", "+3 periods"}) check_mentions(slower, part);
    CHECK(slower.find("departure on") == std::string::npos);
}

TEST_CASE("a plan with a clock that cannot be read is refused") {
    const std::string text = format_plan(lorry_plan());
    check_mentions(refusal([&] { parse_plan(replaced(text, "2026-03-02 06:00", "Monday"), "plan"); }), "start");
    check_mentions(refusal([&] { parse_plan(replaced(text, "1 h", "long"), "plan"); }), "period_length");
}
