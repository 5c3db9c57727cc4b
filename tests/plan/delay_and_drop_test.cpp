#include <doctest/doctest.h>

#include "muster/instances/clock.hpp"
#include "muster/plan/comparison.hpp"
#include "muster/plan/past.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/plan/summary.hpp"
#include "muster/support/error.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using muster::testing::TwoConvoys;

TEST_CASE_FIXTURE(TwoConvoys, "a dropped component costs its drop_cost, and its precedence lapses") {
    const Plan carried = plan();
    schedule.journeys.pop_back();
    std::erase_if(schedule.runs, [](const Run& entry) { return entry.convoy == "second"; });
    instance.precedence[0] = {"first", "second", 15};
    CHECK(broken_rules() == "6");
    schedule.dropped = {"second"};
    CHECK(broken_rules() == "6");
    const double without = check(problem(), schedule).cost.total();
    instance.components[1].drop_cost = 70;
    Plan dropping = parse_plan(format_plan(plan()), "plan");
    CHECK(check(problem(), dropping).passed());
    CHECK(dropping.objective == without + 70);
    CHECK(summarise(problem(), dropping).c_str() == doctest::Contains("Left behind"));
    CHECK(compare_plans(carried, dropping).c_str() == doctest::Contains("second  left behind"));
    CHECK(compare_plans(dropping, carried).c_str() == doctest::Contains("second  now carried"));
    dropping.options.settings["objective"] = "lateness";
    CHECK(!check(problem(), dropping).passed());
    schedule.dropped = {"second", "second", "third"};
    CHECK(check(problem(), schedule).violations.size() == 2);
    instance.components[0].drop_cost = 1;
    schedule.dropped = {"first", "second"};
    CHECK(broken_rules() == "6");
}

TEST_CASE_FIXTURE(TwoConvoys, "the checker takes the plan's objective, and holds it to its stated delay") {
    Plan late = plan();  // Both arrive in period 13.
    const auto passes = [&](const char* objective, Period worst, Period bound) {
        late.options.settings["objective"] = objective;
        late.delay = {worst, bound};
        return check(problem(), parse_plan(format_plan(late), "plan")).passed();
    };
    CHECK(passes("tardiness", 0, 0));
    CHECK(passes("lateness", 13, 13));
    instance.components[0].latest_arrival = 11;
    CHECK(!passes("cost", 2, 0));
    CHECK(!passes("lateness", 13, 0));
    CHECK(!passes("tardiness", 1, 0));
    CHECK(!passes("tardiness", 2, 3));
    CHECK(passes("tardiness", 2, 1));
    CHECK(summarise(problem(), late).c_str() == doctest::Contains("2 periods, bound 1"));
    CHECK(compare_plans(plan(), late).c_str() == doctest::Contains("Worst delay"));
    CHECK_THROWS_AS(passes("speed", 2, 1), InputError);
}

TEST_CASE_FIXTURE(TwoConvoys, "every past of a plan passes, until it holds a run that is now forbidden") {
    for (Period now = 0; now <= 20; ++now) CHECK(check_past(problem(), past_of(schedule, now), now).passed());
    arc("PT").closed_during = {{6, 9}};
    CHECK(check_past(problem(), past_of(schedule, 6), 6).passed());
    CHECK(!check_past(problem(), past_of(schedule, 7), 7).passed());
    Schedule other = schedule;
    other.runs.pop_back();  // It starts in period 8.
    CHECK(same_past(schedule, other, 8));
    CHECK(!same_past(schedule, other, 9));
}

TEST_CASE("now is a period, or the first that does not begin before a date") {
    const std::optional<Clock> clock = make_clock("2026-03-02 06:00", "2 h");
    CHECK(read_now("7", std::nullopt) == 7);
    CHECK(read_now("2026-03-02 10:00", clock) == 2);
    CHECK(read_now("2026-03-02 10:01", clock) == 3);
    CHECK_THROWS_AS(read_now("2026-03-02 10:00", std::nullopt), InputError);
    for (const char* text : {"-1", "1.5", "10:00", "soon"}) CHECK_THROWS_AS(read_now(text, clock), InputError);
}
