#include <doctest/doctest.h>

#include "muster/plan/plan_file.hpp"
#include "program.hpp"

namespace muster::testing {
namespace {

const std::string ten_tanks = "tests/data/tables/ten-tanks-nine-trucks";

TEST_CASE("ten tanks take ten transporters, and the report lists each") {
    const Scratch scratch;
    const std::string file = scratch / "plan.json";
    REQUIRE(run_program({"solve", ten_tanks, "--vehicles", "packed", "--out", file}).status == 0);
    const Plan plan = read_plan(file);
    CHECK(plan.status == Plan::Status::optimal);
    int legs = 0;
    for (const Manifest& manifest : plan.schedule.manifests) {
        if (manifest.asset != "HET" || manifest.contents.front().component != "Tank Coy 2") continue;
        ++legs;
        CHECK(manifest.contents.front().quantity == 1);
    }
    CHECK(legs > 0);
    CHECK(contains(run_program({"check", ten_tanks, file}).out, "obeys rules 1-10"));
    REQUIRE(run_program({"report", ten_tanks, file, "--tables", scratch / "tables"}).status == 0);
    CHECK(contains(text_of(scratch / "tables/manifests.csv"), "Tank Coy 2"));
    CHECK(contains(text_of(scratch / "tables/rosters.csv"), ",empty,"));
    CHECK(contains(text_of(scratch / "plan.html"), "Vehicles passing from convoy to convoy"));
}

TEST_CASE("a whole plan that cannot be packed says so, and is no start for a packed one") {
    const Scratch scratch;
    const Ending whole = run_program({"solve", ten_tanks, "--vehicles", "whole", "--out", scratch / "plan.json"});
    CHECK(contains(whole.out + whole.err, "cannot be packed"));
    CHECK(contains(read_plan(scratch / "plan.json").packing_fault, "needs at least"));
    const Ending packed = run_program({"solve", ten_tanks, "--vehicles", "packed", "--start", scratch / "plan.json"});
    CHECK(packed.status == 2);
    CHECK(contains(packed.err, "cannot be packed"));
}

TEST_CASE("what cannot state rule 10 refuses it") {
    const Scratch scratch;
    for (std::vector<std::string> words :
         std::vector<std::vector<std::string>>{{"solve", ten_tanks, "--method", "dpm"},
                                               {"solve", ten_tanks, "--method", "rel-res"},
                                               {"export", ten_tanks},
                                               {"export", ten_tanks, "--model", "compact"}}) {
        words.insert(words.end(), {"--vehicles", "packed", "--out", scratch / "out"});
        const Ending ending = run_program(words);
        CHECK(ending.status == 2);
        CHECK(contains(ending.err, "cannot state"));
        CHECK_FALSE(std::filesystem::exists(scratch / "out"));
    }
}

}  // namespace
}  // namespace muster::testing
