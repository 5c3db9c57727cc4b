#include <doctest/doctest.h>

#include "muster/plan/plan_file.hpp"
#include "program.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

const std::string instance = "tests/data/small/small002.json";

/// A sound plan in a folder of its own.
struct StoredPlan {
    StoredPlan() { write_plan(path, plan); }

    Scratch folder;
    std::string path = folder / "plan.json";
    Plan plan = read_plan("tests/data/small002.plan.json");
};

}  // namespace

TEST_CASE_FIXTURE(StoredPlan, "check exits with 0 for a sound plan, 1 for a broken one and 2 for a bad file") {
    const Ending sound = run_program({"check", instance, path});
    CHECK(sound.status == 0);
    CHECK(contains(sound.out, "Cost 16,206.46"));

    plan.schedule.draws.pop_back();
    write_plan(path, plan);
    const Ending broken = run_program({"check", instance, path});
    CHECK(broken.status == 1);
    CHECK(contains(broken.out, "rule 3: 1.875 more of 'hired' leave 'A' in period 10"));

    write_file(path, format_plan(plan).substr(0, 300));
    const Ending bad = run_program({"check", instance, path});
    CHECK(bad.status == 2);
    CHECK(contains(bad.err, "plan.json"));
    CHECK(run_program({"check", instance}).status == 2);
}

TEST_CASE_FIXTURE(StoredPlan, "check uses the options stored in the plan") {
    plan.options.variant.whole_vehicles = true;
    write_plan(path, plan);
    const Ending ending = run_program({"check", instance, path});
    CHECK(ending.status == 1);
    CHECK(contains(ending.out, "is not whole"));
}

TEST_CASE_FIXTURE(StoredPlan, "report writes its page beside the plan, and the tables where it is told") {
    CHECK(run_program({"report", instance, path, "--tables", folder / "new/tables"}).status == 0);
    CHECK(contains(text_of(folder / "plan.html"), "<h1>small002</h1>"));
    CHECK(contains(text_of(folder / "new/tables/movements.csv"), "15,18,hired,1.875,empty,road-AY.back"));
    CHECK(contains(text_of(folder / "new/tables/loads.csv"), "tents,hired,30,6"));
    CHECK(contains(text_of(folder / "new/tables/sourcing.csv"), "hired,,road,A,10,1.875"));
}

TEST_CASE_FIXTURE(StoredPlan, "report writes a workbook if the name asks for one") {
    CHECK(run_program({"report", instance, path, "--out", folder / "plan.XLSX"}).status == 0);
    CHECK(text_of(folder / "plan.XLSX").starts_with("PK"));
    CHECK(run_program({"report", "tests/bench/data/results-1.jsonl", "--out", folder / "runs.xlsx"}).status == 0);
    CHECK(text_of(folder / "runs.xlsx").starts_with("PK"));
}

TEST_CASE_FIXTURE(StoredPlan, "report refuses what it cannot use, and writes nothing") {
    std::vector<std::string> arguments{"report", instance, path};
    SUBCASE("an instance with no plan") { arguments.pop_back(); }
    SUBCASE("the files in the wrong order") { std::swap(arguments[1], arguments[2]); }
    SUBCASE("a page that would replace the plan") { arguments.insert(arguments.end(), {"--out", path}); }
    SUBCASE("a trace that is none") { arguments.insert(arguments.end(), {"--trace", instance}); }
    CHECK(run_program(arguments).status == 2);
    CHECK(text_of(path) == format_plan(plan));
    CHECK_FALSE(std::filesystem::exists(folder / "plan.html"));
}

TEST_CASE("the tutorial's example goes by rail, passes the check and gets its report") {
    const Scratch folder;
    const std::string example = "instances/examples/relief.json";
    const std::string plan = folder / "plan.json";
    const std::string trace = folder / "trace.jsonl";
    REQUIRE(run_program({"solve", example, "--out", plan, "--trace", trace, "--threads", "1"}).status == 0);
    CHECK((read_plan(plan).status == Plan::Status::optimal));
    CHECK(contains(text_of(plan), R"({"arc": "main-line")"));
    CHECK(run_program({"check", example, plan}).status == 0);
    CHECK(run_program({"report", example, plan, "--trace", trace}).status == 0);
    CHECK(contains(text_of(folder / "plan.html"), R"(aria-label="Search tree")"));
}
