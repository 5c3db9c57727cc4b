#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>

#include "needs.hpp"
#include "program.hpp"

using namespace muster::testing;

namespace {

const std::string exchanged = "tests/data/small/small015.json";

}  // namespace

TEST_CASE("export, Cbc, import and check reach a known optimum") {
    if (lacks_cbc()) return;
    const Scratch scratch;
    const std::string model = scratch / "model.mps";
    const std::string solution = scratch / "model.sol";
    REQUIRE(run_program({"export", exchanged, "--model", "dpm", "--out", model}).status == 0);
    REQUIRE(std::system(("cbc " + model + " -solve -solu " + solution + " >/dev/null").c_str()) == 0);
    REQUIRE(run_program({"import", exchanged, solution, "--out", scratch / "plan.json"}).status == 0);
    const Ending verdict = run_program({"check", exchanged, scratch / "plan.json"});
    CHECK(verdict.status == 0);
    CHECK(contains(verdict.out, "270.62"));
}

TEST_CASE("export and import refuse bad input and write nothing") {
    const Scratch scratch;
    const std::string out = scratch / "out";
    muster::write_file(scratch / "other.sol", "x1 1\n");
    const Ending foreign = run_program({"import", exchanged, scratch / "other.sol", "--out", out});
    CHECK(foreign.status == 2);
    CHECK(contains(foreign.err, "other.sol:1"));
    CHECK(run_program({"export", exchanged, "--model", "compact", "--vehicles", "whole", "--out", out}).status == 2);
    CHECK(run_program({"export", exchanged, "--model", "res", "--out", out}).status == 2);
    CHECK(run_program({"export", exchanged, "--out", scratch / "missing/model.mps"}).status == 2);
    CHECK(!std::filesystem::exists(out));
}
