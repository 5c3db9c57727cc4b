#include <doctest/doctest.h>

#include <cmath>

#include "muster/support/random.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

TEST_CASE_FIXTURE(TwoConvoys, "rule 5 is broken by") {
    SUBCASE("leaving part of an item behind") { moves(0)[3].loads[0].quantity = moves(0)[4].loads[0].quantity = 9.999; }
    SUBCASE("taking on more than there is") { moves(0)[3].loads[0].quantity = moves(0)[4].loads[0].quantity = 11; }
    SUBCASE("leaving the people behind") { moves(1)[3].loads.pop_back(), moves(1)[4].loads.pop_back(); }
    SUBCASE("an arc closed to one item") { arc("JP").closed_to_items = {"tents"}; }
    SUBCASE("a second convoy for one component") { schedule.journeys.push_back(schedule.journeys[0]); }
    SUBCASE("one unit astray among millions, with whole vehicles") {
        variant.whole_vehicles = true;
        crates() = {.name = "crates", .quantity = 1e7, .weight = 2e-6};
        for (Move& move : moves(0)) move.loads[0].quantity = 1e7 - 1;
    }
    CHECK(broken_rules() == "5");
}

TEST_CASE_FIXTURE(TwoConvoys, "a convoy keeps the pace of its slowest asset") {
    moves(1)[1].arrive = run("truck", "JP", "second").arrive = 5;
    CHECK(broken_rules().find('5') != std::string::npos);
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 6 is broken by") {
    SUBCASE("leaving too early") { instance.components[1].earliest_departure = 3; }
    SUBCASE("arriving too early") { instance.components[0].earliest_arrival = 14; }
    SUBCASE("arriving too late") { instance.components[0].latest_arrival = 12; }
    SUBCASE("too short a lag") { instance.precedence[0].min_lag = 1; }
    SUBCASE("too long a lag") {
        instance.precedence[0].max_lag = 0;
        schedule.draws.push_back({"train", 9, 1});
        run("train", "TQ").count = 2;
        schedule.runs.push_back({"train", "QB", 13, 14, true, 1, ""});
        moves(1)[4].depart = 13, moves(1)[4].arrive = 14;
    }
    SUBCASE("stopping short") { moves(1).resize(3), instance.precedence.clear(); }
    SUBCASE("starting elsewhere") {
        instance.nodes.push_back({.id = "C", .kind = NodeKind::terminal});
        instance.components[0].origin = "C";
    }
    SUBCASE("not moving") {
        instance.components.push_back(instance.components[0]);
        instance.components.back().id = "third";
    }
    SUBCASE("a gap in the route") { moves(0).erase(moves(0).begin() + 3); }
    SUBCASE("leaving before it arrives") {
        schedule.draws.push_back({"train", 7, 1});
        schedule.runs.push_back({"train", "TQ", 7, 8, true, 1, ""});
        moves(0)[3].depart = 7, moves(0)[3].arrive = 8;
    }
    SUBCASE("going on from its destination") {
        for (const Move& move : {Move{"QB.back", 13, 14, moves(1)[4].loads}, Move{"QB", 14, 15, moves(1)[4].loads}}) {
            moves(1).push_back(move);
            schedule.runs.push_back({"train", move.arc, move.depart, move.arrive, true, 1, ""});
        }
    }
    SUBCASE("coming back to its origin") {
        instance.components[0].origin = "T";
        std::erase_if(schedule.runs, [](const Run& entry) { return entry.convoy == "first" || !entry.loaded; });
        moves(0).erase(moves(0).begin(), moves(0).begin() + 3);
        REQUIRE(broken_rules().empty());
        moves(0).insert(moves(0).begin(), {{"TQ", 0, 1, moves(0)[0].loads}, {"TQ.back", 1, 2, moves(0)[0].loads}});
        schedule.draws[3].time = 0;
        schedule.runs.push_back({"train", "TQ", 0, 1, true, 1, ""});
        schedule.runs.push_back({"train", "TQ.back", 1, 2, true, 1, ""});
    }
    CHECK(broken_rules() == "6");
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 7 is broken by") {
    const auto lend_during_wait = [&](const std::string& asset_id, const std::string& arc_id, Period time,
                                      double count) {
        schedule.runs.push_back({asset_id, arc_id + ".back", time, time + 1, false, count, ""});
        schedule.runs.push_back({asset_id, arc_id, time + 1, time + 2, false, count, ""});
    };
    SUBCASE("reloading at a parking node") {
        instance.assets.push_back(asset("train"));
        instance.assets.back().id = "other train", instance.assets.back().location = "Q";
        schedule.draws.push_back({"other train", 12, 1});
        schedule.runs.push_back({"other train", "QB", 12, 13, true, 1, ""});
        moves(0)[4].loads[0].asset = "other train";
    }
    SUBCASE("a convoy's own vehicles running an errand while it waits") { lend_during_wait("truck", "JP", 4, 0.01); }
    SUBCASE("the same at another component's terminal") {
        node("Q").kind = NodeKind::terminal, lend_during_wait("train", "TQ", 10, 1);
    }
    SUBCASE("too few shared vehicles staying for the sum of the loads") {
        lend_during_wait("train", "TQ", 10, 0.68);
        REQUIRE(broken_rules().empty());
        lend_during_wait("train", "TQ", 10, 0.001);
    }
    SUBCASE("lending own vehicles that carry nothing") {
        crates().weight = 1;
        lend_during_wait("truck", "JP", 4, 1);
        variant.share_all = true;
        REQUIRE(broken_rules().empty());
        variant.share_all = false;
    }
    CHECK(broken_rules() == "7");
}

TEST_CASE_FIXTURE(TwoConvoys, "neither a convoy nor its vehicles may wait at a junction") {
    node("P").kind = NodeKind::junction;
    run("truck", "PT.back").count = 0;
    CHECK(broken_rules() == "37");
}

TEST_CASE_FIXTURE(TwoConvoys, "at a transfer node a convoy waits without vehicles") {
    node("Q").kind = NodeKind::transfer;
    schedule.runs.push_back({"train", "TQ.back", 10, 11, false, 1, ""});
    schedule.runs.push_back({"train", "TQ", 11, 12, false, 1, ""});
    CHECK(broken_rules().empty());
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 8 is broken by") {
    SUBCASE("too much weight") { crates().weight = 2.001; }
    SUBCASE("too much volume") { crates().volume = 4.001; }
    SUBCASE("too much length") { crates().length = 2.401; }
    SUBCASE("too few seats") { asset("bus").seats = 19; }
    SUBCASE("people on a cargo asset") { asset("train").carries = Carries::cargo; }
    SUBCASE("cargo on a passenger asset") { asset("train").carries = Carries::pax; }
    SUBCASE("an asset outside carried_by") { crates().carried_by = {"train"}; }
    SUBCASE("a unit larger than one vehicle") {
        crates() = {.name = "crates", .quantity = 1, .weight = 20};
        for (Move& move : moves(0)) move.loads[0].quantity = 1;
    }
    SUBCASE("a load on vehicles that run empty") { run("train", "TQ").loaded = false; }
    SUBCASE("the least of loads with no whole vehicle") {
        asset("bus").seats = 1e8;
        std::erase_if(schedule.runs, [](const Run& entry) { return entry.asset == "bus"; });
        variant.whole_vehicles = true;
    }
    CHECK(broken_rules() == "8");
}

TEST_CASE_FIXTURE(TwoConvoys, "loads on a shared asset are summed over all convoys") {
    double need = 0;
    SUBCASE("on mix, people weigh") { need = 0.32; }
    SUBCASE("on mix, people take volume") { asset("train").pax_volume = 5, need = (15 + 100) / 200.0; }
    SUBCASE("on mix, people take seats") { asset("train").seats = 40, need = 0.5; }
    SUBCASE("on both, people take seats alone") { asset("train").carries = Carries::both, need = 0.3; }
    set_trains(need);
    CHECK(broken_rules().empty());
    set_trains(need - 1e-5);
    CHECK(broken_rules() == "78");
}

TEST_CASE_FIXTURE(TwoConvoys, "rule 9 is broken by") {
    SUBCASE("picking up a vehicle on the way") {
        schedule.draws.push_back({"truck", 1, 1});
        schedule.runs.push_back({"truck", "AJ", 2, 3, false, 1, ""});
        run("truck", "JP", "first").count = run("truck", "PT", "first").count = 3;
    }
    SUBCASE("leaving a vehicle at a parking node") {
        schedule.draws[0].count = run("truck", "AJ", "first").count = run("truck", "JP", "first").count = 3;
    }
    SUBCASE("own vehicles on a move that the convoy does not make") {
        run("truck", "PT.back") = {"truck", "PT.back", 8, 10, true, 2, "first"};
    }
    SUBCASE("own vehicles that run empty") { run("truck", "PT.back").convoy = "first"; }
    CHECK(broken_rules() == "9");
}

TEST_CASE_FIXTURE(TwoConvoys, "two convoys merge their loads only on a shared asset") {
    SUBCASE("in one convoy's vehicles") {
        run("truck", "PT", "first").count = 3;
        run("truck", "PT", "second").count = 0;
    }
    SUBCASE("in vehicles that belong to neither") {
        run("truck", "PT", "first").convoy = "";
        run("truck", "PT", "second").convoy = "";
    }
    CHECK(broken_rules() == "89");
    variant.share_all = true;
    CHECK(broken_rules().empty());
}

TEST_CASE_FIXTURE(TwoConvoys, "the verdict depends on neither units, nor order, nor the noise of an LP") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        Random random(seed);
        TwoConvoys changed = *this;
        const double unit = std::pow(10.0, random.between(-4, 6));
        changed.instance.pax_weight *= unit;
        for (const char* id : {"truck", "train"}) *changed.asset(id).weight_cap *= unit;
        for (ComponentRecord& component : changed.instance.components) component.items[0].weight *= unit;
        const auto blur = [&](double& amount) { amount += 2e-7 * (random.fraction() - 0.5); };
        auto& runs = changed.schedule.runs;
        for (Run& entry : runs) {
            blur(entry.count);
            std::swap(entry, runs.at(random.next() % runs.size()));
        }
        for (Move& move : changed.moves(1)) blur(move.loads[0].quantity);
        CHECK(changed.broken_rules().empty());
        changed.crates().weight *= 1.0001;
        CHECK(changed.broken_rules() == "8");
    }
}
