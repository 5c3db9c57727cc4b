#include <doctest/doctest.h>
#include <fmt/format.h>

#include <chrono>
#include <cstdlib>
#include <thread>

#include "muster/plan/plan_file.hpp"
#include "muster/solver/checkpoint/checkpoint.hpp"
#include "program.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

constexpr double optimum_of_p07 = 3'518'764;

void await_in_log(const Program& program, const std::string& words) {
    for (const StopToken patience(120); !contains(program.log(), words);) {
        REQUIRE_MESSAGE(!patience.requested(), program.log());
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

void check_proves_p07(const Plan& plan) {
    CHECK(plan.status == Plan::Status::optimal);
    CHECK(plan.objective.value() == doctest::Approx(optimum_of_p07).epsilon(1e-4));
}

}  // namespace

TEST_CASE("SIGUSR1 saves a search that goes on, and SIGTERM one that ends") {
    const Scratch scratch;
    Program program({"solve", "h05", "--threads", "2", "--checkpoint", scratch / "saved", "--out", scratch / "plan"});
    await_in_log(program, "Incumbent");
    program.signal(SIGUSR1);
    await_in_log(program, "saved ");
    CHECK(!read_checkpoint(scratch / "saved").search.tree.open_links().empty());
    program.signal(SIGTERM);
    REQUIRE(program.wait().status == 0);
    const Plan plan = read_plan(scratch / "plan");
    CHECK(plan.stop == Plan::StopReason::interrupted);
    CHECK(read_checkpoint(scratch / "saved").search.totals.ticks == plan.counters.at("ticks"));
}

TEST_CASE("a search that is killed while it saves goes on to its optimum") {
    const Scratch scratch;
    const std::string file = scratch / "saved";
    for (int life = 0; life < 4; ++life) {
        std::vector<std::string> command{"solve", "p07", "--checkpoint", file, "--checkpoint-every", "0"};
        if (life > 0) command.insert(command.end(), {"--resume", file});
        const Program program(command);
        await_in_log(program, "saved ");
        std::this_thread::sleep_for(std::chrono::milliseconds(5 * life));
    }
    check_proves_p07(parse_plan(run_program({"solve", "p07", "--resume", file, "--json"}).out, "plan"));
    CHECK(run_program({"solve", "p07", "--resume", file, "--out", file}).status == 2);
}

TEST_CASE("the Slurm job splits, searches and merges until the proof, though parts are lost") {
    const Scratch scratch;
    REQUIRE(run_program({"solve", "p07", "--node-limit", "20", "--checkpoint", scratch / "saved"}).status == 0);
    const auto split = [&](const char* instance) {
        return run_program({"split", scratch / "saved", "--parts", "3", "--out", scratch / "a job", "--slurm", instance,
                            "--flags", "--node-limit 25"});
    };
    CHECK(contains(split("p08").err, "for another instance"));
    REQUIRE(split("p07").status == 0);
    // It stands in for Slurm: it runs each job at once, but the file of an array's last part is damaged instead.
    write_file(scratch / "sbatch", R"(#!/bin/sh
for script; do :; done
case $* in
*--array=1-3*)
    for task in 1 2; do SLURM_ARRAY_TASK_ID=$task sh "$script"; done
    echo lost >"$(dirname "$script")/parts/part-3.checkpoint"
    echo 7 ;;
*) sh "$script" ;;
esac
)");
    std::filesystem::permissions(scratch / "sbatch", std::filesystem::perms::owner_all);
    const std::string command = fmt::format("PATH={}:$PATH sbatch '{}'", scratch / "", scratch / "a job/search.sbatch");
    CHECK(std::system(command.c_str()) == 0);  // NOLINT(cert-env33-c): the job is a shell script
    const std::string log = text_of(scratch / "a job/logs/search.log");
    CHECK_MESSAGE(contains(log, "part 3 of 3 is missing"), log);
    check_proves_p07(read_plan(scratch / "a job/plan.json"));
}
