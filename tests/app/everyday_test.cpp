#include <doctest/doctest.h>

#include "muster/plan/plan_file.hpp"
#include "program.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("each folder of typed tables solves, or is told its real cause") {
    const std::vector<std::pair<std::string, std::string>> expectations{
        {"capacity-infeasible", R"(raise the capacity of node "Orzysz" for "HET" from 5 to 25)"},
        {"forgot-two-way", R"(make the arc "a3" two-way)"},
        {"forgot-two-way", R"(The vehicles "PL HET" at "Ełk Railhead" cannot reach "Augustdorf")"},
        {"railhead-as-terminal", R"(warning: No convoy has a route by rail, so nothing can use "Train")"},
        {"railhead-as-terminal", R"("Bergen Railhead" is a terminal)"},
        {"google-sheets-names", "24,624.38"},
        {"thousands-commas", "24,624.38"}};
    for (const auto& expectation : expectations) {
        const Ending ending = run_program({"solve", "tests/data/tables/" + expectation.first});
        CHECK(ending.status == 0);
        check_mentions(ending.err, expectation.second);
    }
}

TEST_CASE("MPS files of common tools give their values, and their plans can be checked") {
    const Scratch scratch;
    for (const auto& known : std::map<std::string, double>{{"sense-in-comment", 16},
                                                           {"sense-before-name", 16},
                                                           {"dollar-comment", 13},
                                                           {"blank-column-name", 13},
                                                           {"huge-bound", 16},
                                                           {"lazy-rows", 15}}) {
        const std::string file = "tests/data/faults/" + known.first + ".mps";
        INFO(file);
        REQUIRE(run_program({"solve", file, "--out", scratch / "plan"}).status == 0);
        Plan plan = read_plan(scratch / "plan");
        CHECK(plan.objective.value() == doctest::Approx(known.second));
        CHECK(run_program({"check", file, scratch / "plan"}).status == 0);
        plan.variables.front().second += 1;
        write_plan(scratch / "plan", plan);
        CHECK(run_program({"check", file, scratch / "plan"}).status == 1);
    }
    write_file(scratch / "far.mps", "ROWS\n N cost\nCOLUMNS\n x cost -1\nBOUNDS\n UP b x 1e18\nENDATA\n");
    check_mentions(run_program({"solve", scratch / "far.mps"}).err, "the answer depends on a bound over the limit");
}

TEST_CASE("shipped instances go by name, and a changed one is repaired and compared") {
    const Scratch scratch;
    REQUIRE(run_program({"solve", "relief", "--out", scratch / "plan"}).status == 0);
    CHECK(run_program({"check", "relief", scratch / "plan"}).status == 0);
    CHECK(run_program({"export", "relief", "--out", scratch / "model.mps"}).status == 0);
    check_mentions(run_program({"solve", "p99"}).err, "no such file, folder or shipped instance");
    write_file(scratch / "changed.json",
               replaced(run_program({"convert", "relief"}).out, R"("quantity": 70)", R"("quantity": 71)"));
    check_mentions(run_program({"solve", scratch / "changed.json", "--start", scratch / "plan"}).err, "--repair mends");
    REQUIRE(run_program({"solve", scratch / "changed.json", "--repair", scratch / "plan", "--hold", "supplies", "--out",
                         scratch / "mended"})
                .status == 0);
    check_mentions(run_program({"compare", scratch / "plan", scratch / "mended"}).out, "same route and times: 4 of 4");

    Plan other = read_plan(scratch / "plan");
    other.schedule.journeys[0].moves[0].arc = "detour";
    other.schedule.journeys[1].moves.back().arrive += 1;
    other.schedule.journeys[2].component = "stranger";
    other.schedule.draws.push_back({"barge", 0, 2});
    write_plan(scratch / "other", other);
    const std::string differences = run_program({"compare", scratch / "plan", scratch / "other"}).out;
    for (const char* part : {"new route", "new times", "added", "removed", "barge", "+2", "1 of 5"})
        check_mentions(differences, part);
}

TEST_CASE("with a clock, every output shows dates") {
    const Scratch scratch;
    const std::string book = "tests/data/tables/relief-libreoffice.xlsx";
    check_mentions(run_program({"solve", book, "--out", scratch / "plan.json"}).err, " (2 Mar ");
    check_mentions(text_of(scratch / "plan.json"), R"("depart_at": "2026-03-02 )");
    CHECK(format_plan(read_plan(scratch / "plan.json")) == text_of(scratch / "plan.json"));
    REQUIRE(run_program({"convert", book, scratch / "tables"}).status == 0);
    REQUIRE(run_program({"report", book, scratch / "plan.json", "--tables", scratch / "tables"}).status == 0);
    check_mentions(text_of(scratch / "plan.html"), "2 Mar 06:00");
    check_mentions(text_of(scratch / "tables/movements.csv"), ",2026-03-02 ");
    CHECK(run_program({"check", scratch / "tables", scratch / "plan.json"}).status == 0);
}

TEST_CASE("a date can be typed as the summary shows it, and a road that was closed too early is told in dates") {
    const Scratch scratch;
    const auto with_road_closed = [&](const std::string& when) {
        write_file(scratch / "run.json", R"({"format": "muster/1", "start": "2027-05-03 06:00", "period_length": "1 h",
            "horizon": 30, "nodes": [{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal"}],
            "assets": [{"id": "van", "mode": "road", "location": "A", "carries": "cargo", "weight_cap": 1, "speed": 1}],
            "components": [{"id": "post", "origin": "A", "destination": "B", "latest_arrival": "3 May 08:00",
                            "items": [{"name": "bag", "quantity": 1, "weight": 1}]}],
            "arcs": [{"id": "lane", "from": "A", "to": "B", "mode": "road", "length": 2,
                      "closed_during": ["from )" +
                                             when + R"("]}]})");
        return scratch / "run.json";
    };
    const std::string file = with_road_closed("3 May 07:00"), old = scratch / "old.json";
    check_mentions(run_program({"solve", file, "--out", old}).err, "0-2 (3 May 08:00)");
    check_mentions(run_program({"convert", file}).out, R"("latest_arrival": "2027-05-03 08:00")");
    REQUIRE(
        run_program({"solve", file, "--repair", old, "--now", "3 May 07:00", "--out", scratch / "new.json"}).status ==
        0);
    REQUIRE(run_program({"report", file, scratch / "new.json"}).status == 0);
    check_mentions(text_of(scratch / "new.html"), "Planned anew from 3 May 07:00.");
    check_mentions(run_program({"solve", file, "--repair", old, "--now", "9 May"}).err,
                   R"(--now: "9 May" needs its year)");

    with_road_closed("3 May");
    check_mentions(run_program({"check", file, old}).out, "from period 0 (3 May 06:00) to 2 (3 May 08:00)");
    const std::string log = run_program({"solve", file, "--repair", old, "--now", "3 May 07:00"}).err;
    check_mentions(log, "from period 0 (3 May 06:00)");
    check_mentions(log, "begin at 1 (3 May 07:00) or later");
}

TEST_CASE("tables that lack their format or their convoys are told what to add") {
    const Scratch scratch;
    const std::string folder = scratch / "tables";
    REQUIRE(run_program({"convert", "relief", folder}).status == 0);
    write_file(folder + "/instance.csv", "horizon\n36\n");
    write_file(folder + "/items.csv", "convoy,name,quantity\nsupplies,water,1\n");
    std::filesystem::remove(folder + "/components.csv");
    const std::string errors = run_program({"solve", folder}).err;
    for (const char* part : {R"(it holds "muster/1")", "with a row for each convoy", "it names each item's convoy"})
        check_mentions(errors, part);
}

TEST_CASE("generated operations and the shipped scenarios run in a campaign") {
    const Scratch scratch;
    const std::string file = scratch / "airlift.json";
    REQUIRE(run_program({"generate", "--shape", "airlift", "--components", "3", "--seed", "2", "--out", file}).status ==
            0);
    check_mentions(text_of(file), "airlift003-seed2");
    const Ending bench = run_program({"bench", file, "islands004-s1", "quake", "--solu", "scenarios", "--work-limit",
                                      "0.1", "--out", scratch / "runs"});
    CHECK(bench.status == 0);
    for (const char* name : {"airlift,", "islands004-s1,", "quake,"})
        check_mentions(text_of(scratch / "runs/results.csv"), name);
    check_mentions(run_program({"generate", "--shape", "islands", "--nodes", "9"}).err, "does not go with --shape");
    check_mentions(run_program({"generate", "--shape", "islands", "--hard", "1"}).err, "does not go with");
}

TEST_CASE("the commands go by clock times when the start has moved") {
    const Scratch scratch;
    const std::string file = "tests/data/what-if/start-moved.json",
                      old = "tests/data/what-if/start-moved.old-plan.json";
    const Ending checked = run_program({"check", file, old});
    CHECK(checked.status == 0);
    check_mentions(checked.out, "times go by the clock");
    for (const char* flag : {"--repair", "--start"}) {
        REQUIRE(run_program({"solve", file, flag, old, "--hold", "first,second", "--out", scratch / "plan"}).status ==
                0);
        check_mentions(text_of(scratch / "plan"), R"("depart": 14, )");
        check_mentions(run_program({"compare", old, scratch / "plan"}).out, "same route and times: 2 of 2");
    }
    REQUIRE(run_program({"report", file, old, "--out", scratch / "page.html", "--tables", scratch / "tables"}).status ==
            0);
    check_mentions(text_of(scratch / "page.html"), "3 Mar 17:00");
    check_mentions(text_of(scratch / "tables/movements.csv"), "2026-03-03 17:00");
}

TEST_CASE("a repair keeps the old plan's model, unless a flag or a campaign says otherwise") {
    const Scratch scratch;
    const std::string file = "tests/data/what-if/more-water.json", old = "tests/data/what-if/more-water.old-plan.json";
    check_mentions(run_program({"solve", file, "--repair", old, "--json"}).out, R"("vehicles": "packed")");
    check_mentions(run_program({"solve", file, "--repair", old, "--vehicles", "fractional", "--json"}).out,
                   R"("vehicles": "fractional")");
    REQUIRE(run_program({"bench", file, "--config", "mend=--repair " + old, "--out", scratch / "runs"}).status == 0);
    check_mentions(text_of(scratch / "runs/plans/more-water.mend.0.json"), R"("vehicles": "fractional")");
}
