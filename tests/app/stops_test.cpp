#include <doctest/doctest.h>

#include <chrono>
#include <thread>

#include "muster/app/watchdog.hpp"
#include "muster/instances/generator.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/plan/checker.hpp"
#include "muster/plan/plan_file.hpp"
#include "muster/support/stop_token.hpp"
#include "program.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// The promise is one second. The rest is for a busy machine; without a stop, these runs would take hours.
constexpr double seconds_to_end = 4;

/// An instance that no method finishes, with a file for its plan.
struct LongSolve {
    explicit LongSolve(int components = 14, int refinement = 1) {
        Recipe recipe = paper_recipe(1);
        recipe.components = components;
        recipe.refinement = refinement;
        recipe.trip = 12;
        instance = generate(recipe);
        write_instance(scratch / "instance.json", instance);
    }

    [[nodiscard]] std::vector<std::string> command(std::vector<std::string> flags) const {
        flags.insert(flags.begin(), {"solve", scratch / "instance.json", "--gap", "0", "--out", scratch / "plan.json"});
        return flags;
    }

    /// The plan of a run that was stopped for `reason`, checked.
    Plan stopped(const Ending& ending, Plan::StopReason reason) const {
        INFO(ending.err);
        REQUIRE(ending.status == 0);
        Plan plan = read_plan(scratch / "plan.json");
        CHECK(plan.stop == reason);
        CHECK((plan.status == Plan::Status::feasible || plan.status == Plan::Status::unknown));
        CHECK(check(expand(instance, plan.options.variant), plan).passed());
        CHECK(plan.bound.value() <= plan.objective.value_or(infinity));
        return plan;
    }

    Scratch scratch;
    Instance instance;
};

void await(const Program& program, const std::string& words) {
    const StopToken patience(120);
    while (!contains(program.log(), words)) {
        if (patience.requested()) FAIL("the log never said ", words, ":\n", program.log());
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
}

}  // namespace

TEST_CASE("a time limit ends every method and variant, before it has begun or in the middle") {
    const LongSolve solve;
    const std::vector<std::pair<std::string, std::string>> choices{{"--method", "search"},
                                                                   {"--method", "rel-res"},
                                                                   {"--method", "dpm"},
                                                                   {"--sharing", "all"},
                                                                   {"--vehicles", "whole"}};
    for (const auto& choice : choices) {
        for (const double limit : {0.0, 0.4}) {
            INFO(choice.first, " ", choice.second, " --time-limit ", limit);
            const StopToken clock;
            const Ending ending =
                run_program(solve.command({choice.first, choice.second, "--time-limit", std::to_string(limit)}));
            CHECK(clock.elapsed() < limit + seconds_to_end);
            CHECK(solve.stopped(ending, Plan::StopReason::time_limit).seconds >= limit);
        }
    }
}

TEST_CASE("Ctrl-C and SIGTERM end every method, which writes its best plan") {
    const LongSolve solve;
    for (const int signal : {SIGINT, SIGTERM}) {
        for (const std::string method : {"search", "rel-res", "dpm"}) {
            INFO(method, ", signal ", signal);
            Program program(solve.command({"--method", method}));
            await(program, method == "search" ? "\n*" : "Method");
            std::this_thread::sleep_for(std::chrono::milliseconds(100));
            const StopToken clock;
            program.signal(signal);
            const Ending ending = program.wait();
            CHECK(clock.elapsed() < seconds_to_end);
            const Plan plan = solve.stopped(ending, Plan::StopReason::interrupted);
            if (method == "search") CHECK(plan.solved());
        }
    }
}

TEST_CASE("a node limit and a memory limit end the search") {
    const LongSolve solve;
    CHECK(solve.stopped(run_program(solve.command({"--node-limit", "3"})), Plan::StopReason::node_limit).nodes <= 3);
    solve.stopped(run_program(solve.command({"--memory-limit", "4"})), Plan::StopReason::memory_limit);
}

TEST_CASE("a model too large for memory is refused with its size, before it is built") {
    const LongSolve solve(14, 20);
    for (const char* method : {"dpm", "rel-res"}) {
        const Ending ending =
            run_program(solve.command({"--method", method, "--sharing", "all", "--memory-limit", "100"}));
        INFO(ending.err);
        CHECK(ending.status == 2);
        CHECK(contains(ending.err, "about"));
        CHECK(!contains(ending.err, "Nodes"));
        CHECK(!std::filesystem::exists(solve.scratch / "plan.json"));
    }
}

TEST_CASE("a leg model too large for memory leaves the heuristics to run alone, with a warning") {
    const LongSolve solve(400);
    const Ending ending = run_program(solve.command({"--memory-limit", "500", "--work-limit", "0.01"}));
    CHECK(ending.status == 0);
    CHECK(contains(ending.err, "so only the heuristics run"));
    CHECK(contains(ending.err, "feasible (work limit)"));
}

TEST_CASE("tables too large for memory are refused under the default method") {
    LongSolve solve(4);
    for (int i = 0; i < 500; ++i) {
        solve.instance.assets.emplace_back(solve.instance.assets.front()).id = "asset" + std::to_string(i);
    }
    write_instance(solve.scratch / "instance.json", solve.instance);
    const Ending ending = run_program(solve.command({"--memory-limit", "1"}));
    CHECK(ending.status == 2);
    CHECK(contains(ending.err, "would take about 2 MB"));
}

TEST_CASE("the watchdog delivers the latest plan of a solve that does not end by itself") {
    const Scratch scratch;
    const pid_t child = fork();
    if (child == 0) {
        SolveOptions options;
        options.time_limit = 0;
        Watchdog watchdog(options, [&scratch](const Plan& plan) { write_plan(scratch / "plan.json", plan); });
        Plan plan;
        plan.bound = 42;
        watchdog.update(plan);
        std::this_thread::sleep_for(std::chrono::minutes(1));
        std::_Exit(1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    CHECK(status == 0);
    CHECK(read_plan(scratch / "plan.json").bound.value() == 42);
}
