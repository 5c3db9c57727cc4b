#include <doctest/doctest.h>

#include <array>
#include <cmath>

#include "muster/support/random.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

TEST_CASE_FIXTURE(TwoConvoys, "a sound plan passes under every variant, at the cost worked out by hand") {
    SUBCASE("default") {}
    SUBCASE("whole vehicles") { variant.whole_vehicles = true; }
    SUBCASE("all shared") { variant.share_all = true; }
    CHECK(broken_rules().empty());
    const CostSplit cost = check(problem(), schedule).cost;
    CHECK(cost.fixed == 1350);
    CHECK(cost.loaded == 310);
    CHECK(cost.empty == 20);
}

TEST_CASE_FIXTURE(TwoConvoys, "per_asset values replace the time and the costs of an arc") {
    arc("PT").length = 500;
    arc("PT").per_asset.entries = {{"truck", {.time = 1, .loaded_cost = 7, .empty_cost = 3}},
                                   {"bus", {.time = 2, .loaded_cost = 10}}};
    CHECK(broken_rules().empty());
    CHECK(check(problem(), schedule).cost.total() == 1680 - 3 * (20 - 7) - 2 * (10 - 3));
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 1 is broken by") {
    SUBCASE("a draw before the asset is ready") { schedule.draws[0].time = 0; }
    SUBCASE("a draw after the last period") { schedule.draws.push_back({"bus", 20, 1}); }
    SUBCASE("more draws than the pool holds") { asset("truck").count = 2.999; }
    SUBCASE("an arc of another mode") { schedule.runs.push_back({"truck", "TQ", 9, 10, false, 1, ""}); }
    SUBCASE("an arc closed to the group") {
        instance.arcs.push_back({.id = "TA", .from = "T", .to = "A", .length = 10, .closed_to_assets = {"wheels"}});
        schedule.runs.push_back({"truck", "TA", 9, 10, false, 1, ""});
    }
    SUBCASE("a run that ends after the last period") {
        schedule.runs.push_back({"train", "QB.back", 19, 20, false, 1, ""});
    }
    CHECK(broken_rules() == "1");
}

TEST_CASE_FIXTURE(TwoConvoys, "an unlimited fleet ignores the pool's count") {
    asset("truck").count = 1;
    variant.unlimited_fleet = true;
    CHECK(broken_rules().empty());
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 2 is broken by") {
    SUBCASE("an empty run that is too quick") { run("truck", "PT.back").arrive = 8; }
    SUBCASE("an empty run at a loaded pace") { run("truck", "PT.back").arrive = 10; }
    SUBCASE("a loaded run with no time to load") { run("truck", "PT.back").loaded = true; }
    SUBCASE("a pace that no asset has") { run("truck", "PT.back") = {"truck", "PT.back", 8, 11, true, 2, ""}; }
    SUBCASE("a quicker asset's pace") {
        asset("truck").speed = 10;
        schedule.runs.push_back({"bus", "PT.back", 8, 10, false, 1, ""});
        schedule.runs.push_back({"bus", "JP.back", 10, 11, true, 1, ""});
        schedule.runs.push_back({"bus", "AJ.back", 11, 13, false, 1, ""});
    }
    SUBCASE("a loaded run that takes no time") {
        schedule.runs.push_back({"truck", "JK", 3, 3, true, 1, ""});
        schedule.runs.push_back({"truck", "JK.back", 3, 3, false, 1, ""});
    }
    CHECK(broken_rules() == "2");
}

TEST_CASE_FIXTURE(TwoConvoys, "an asset that may not use an arc sets no pace on it") {
    instance.assets.push_back({.id = "cart", .location = "A", .weight_cap = 1, .speed = 2});
    run("truck", "PT.back") = {"truck", "PT.back", 8, 13, true, 2, ""};
    CHECK(broken_rules().empty());
    arc("PT").closed_to_assets = {"cart"};
    CHECK(broken_rules() == "2");
}

TEST_CASE_FIXTURE(TwoConvoys, "a quotient that is whole in decimals is not rounded up") {
    instance.arcs.push_back({.id = "spur", .from = "B", .to = "T", .mode = Mode::river, .length = 2.1});
    instance.assets.push_back({.id = "barge", .mode = Mode::river, .location = "B", .weight_cap = 1, .speed = 0.7});
    schedule.draws.push_back({"barge", 0, 1});
    schedule.runs.push_back({"barge", "spur", 0, 3, false, 1, ""});
    CHECK(broken_rules().empty());
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 3 is broken by") {
    SUBCASE("vehicles that were never drawn") { schedule.draws[0].count = 1.999; }
    SUBCASE("a draw after the departure") { schedule.draws[3].time = 10; }
    SUBCASE("one vehicle on two runs") { schedule.runs.push_back({"truck", "PT.back", 9, 10, false, 2, ""}); }
    SUBCASE("a wait at a junction") {
        schedule.runs.push_back({"truck", "JP.back", 9, 10, false, 1, ""});
        schedule.runs.push_back({"truck", "AJ.back", 11, 12, false, 1, ""});
    }
    SUBCASE("ending at a junction") { schedule.runs.push_back({"truck", "JP.back", 18, 19, false, 1, ""}); }
    SUBCASE("many shortfalls that are each within the tolerance") {
        for (Period time = 0; time < 19; ++time)
            schedule.runs.push_back({"train", "QB.back", time, time + 1, false, time < 13 ? 9e-7 : 0, ""});
    }
    CHECK(broken_rules() == "3");
}

TEST_CASE_FIXTURE(TwoConvoys, "a cycle of runs that take no time conjures no vehicle, however large it is") {
    for (const double count : {1.0, 1e7, 1e12}) {
        TwoConvoys looped;
        looped.schedule.runs.push_back({"truck", "JK", 12, 12, false, count, ""});
        looped.schedule.runs.push_back({"truck", "JK.back", 12, 12, false, count, ""});
        CHECK(looped.broken_rules().empty());
        looped.schedule.runs.push_back({"truck", "JP", 12, 13, true, 0.001, ""});
        CHECK(looped.broken_rules() == "3");
    }
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 4 holds up to the capacity and is broken beyond it") {
    std::map<std::string, double>* limits = nullptr;
    std::string group = "wheels";
    double peak = 0;
    SUBCASE("a terminal counts draws and departures") { limits = &node("A").capacity.entries, peak = 2 + 2; }
    SUBCASE("a transfer node counts arrivals, departures and stays") {
        limits = &node("T").capacity.entries, peak = 4 + 2 + 2;
    }
    SUBCASE("a parking node counts stays alone") { limits = &node("P").capacity.entries, peak = 2; }
    SUBCASE("a junction counts arrivals alone") { limits = &node("J").capacity.entries, peak = 2; }
    SUBCASE("an arc counts the group's starts") { limits = &arc("PT").capacity.entries, peak = 4; }
    SUBCASE("vehicles stay in the last period") {
        schedule.draws.push_back({"train", 19, 5});
        limits = &node("T").capacity.entries, group = "train", peak = 5 + 5;
    }
    (*limits)[group] = peak;
    CHECK(broken_rules().empty());
    (*limits)[group] = peak - 0.001;
    CHECK(broken_rules() == "4");
}

TEST_CASE_FIXTURE(TwoConvoys, "node capacities agree with a count of single vehicles that wander at random") {
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
        Random random(seed);
        TwoConvoys wandering = *this;
        // The trains of the plan: drawn at T and gone in period 9, and at Q in 10 and 11.
        std::array<double, 20> at_t{};
        std::array<double, 20> at_q{};
        at_t[9] = 2, at_q[10] = at_q[11] = 1;
        for (int vehicle = 0; vehicle < 4; ++vehicle) {
            const double count = 0.1 + random.fraction();
            Period time = random.between(0, 19);
            wandering.schedule.draws.push_back({"train", time, count});
            at_t.at(time) += count;
            for (bool home = true; time < 20; ++time) {
                const bool leaves = time < 19 && random.chance(0.3);
                (home ? at_t : at_q).at(time) += home || !leaves ? count : 0;
                if (!leaves) continue;
                wandering.schedule.runs.push_back({"train", home ? "TQ" : "TQ.back", time, time + 1, false, count, ""});
                home = !home;
                if (home) at_t.at(time + 1) += count;
            }
        }
        double& t_limit = wandering.node("T").capacity.entries["train"] = std::ranges::max(at_t);
        double& q_limit = wandering.node("Q").capacity.entries["train"] = std::ranges::max(at_q);
        CHECK(wandering.broken_rules().empty());
        (seed % 2 == 0 ? t_limit : q_limit) -= 0.001;
        CHECK(wandering.broken_rules() == "4");
    }
}

TEST_CASE_FIXTURE(TwoConvoys, "an entry that cannot be replayed is a fault of its own") {
    SUBCASE("unknown asset") { schedule.draws.push_back({"mule", 0, 1}); }
    SUBCASE("unknown arc") { run("truck", "PT.back").arc = "nowhere"; }
    SUBCASE("unknown convoy") { run("truck", "PT.back").convoy = "third"; }
    SUBCASE("unknown component") { schedule.journeys.push_back({"third", {}}); }
    SUBCASE("another component's item") { moves(0)[0].loads.push_back({"tents", "truck", 1}); }
    SUBCASE("a negative count") { schedule.draws.push_back({"bus", 5, -1}); }
    SUBCASE("a negative quantity") { moves(0)[0].loads.push_back({"crates", "truck", -1}); }
    SUBCASE("not a number") { run("truck", "PT.back").count = std::nan(""); }
    SUBCASE("an infinite count") { schedule.draws.push_back({"bus", 5, infinity}); }
    SUBCASE("part of a whole vehicle") { variant.whole_vehicles = true, set_trains(0.5); }
    SUBCASE("part of a whole item") {
        variant.whole_vehicles = true;
        moves(0)[0].loads = {{"crates", "truck", 4.5}, {"crates", "truck", 5.5}};
    }
    CHECK(broken_rules() == "0");
}

TEST_CASE_FIXTURE(TwoConvoys, "a plan's claims are held against its cost") {
    Plan claimed = plan();
    claimed.bound = 1680;
    REQUIRE(check(problem(), claimed).passed());
    SUBCASE("an objective that is too low") { claimed.objective = 1679.99; }
    SUBCASE("an objective that is too high") { claimed.objective = 1680.01; }
    SUBCASE("a bound above the cost") { claimed.bound = 1681; }
    SUBCASE("a status that denies the plan") { claimed.status = Plan::Status::infeasible; }
    SUBCASE("a status with no plan behind it") { claimed.schedule = {}, claimed.objective = 0; }
    CHECK_FALSE(check(problem(), claimed).passed());
    CHECK(check(problem(), Plan{}).passed());
}
