#include "muster/engine/search.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// The trace and the plan file of a solve, less the clock and the number of threads.
std::string record_of(const Instance& instance, SolveOptions options) {
    std::string trace;
    options.trace = [&trace](std::string_view text) { trace = text; };
    Plan plan = solve(instance, options);
    REQUIRE(plan.nodes > 20);
    plan.seconds = 0;
    plan.milestones = {};
    for (Plan::Incumbent& incumbent : plan.incumbents) incumbent.seconds = 0;
    for (Plan::Progress& point : plan.trajectory) point.seconds = 0;
    plan.options.settings.erase("threads");
    plan.options.settings.erase("seed");
    return trace + format_plan(plan);
}

}  // namespace

TEST_CASE("the trace and the plan are the same on 1, 2 and 5 threads, and differ between seeds") {
    const Instance instance = read_instance("instances/paper/p07.json");
    SolveOptions options = on_one_thread();
    options.node_limit = 80;
    const std::string alone = record_of(instance, options);
    for (const int threads : {2, 5}) {
        INFO(threads, " threads");
        options.threads = threads;
        CHECK((record_of(instance, options) == alone));
    }
    options.seed = 1;
    CHECK((record_of(instance, options) != alone));
}

TEST_CASE("a work limit stops every method soon after it, and at the same point on any number of threads") {
    const Instance instance = read_instance("instances/hard/h03.json");
    for (const MethodEntry& method : methods()) {
        INFO(method.name);
        SolveOptions options = on_one_thread();
        options.method = method.name;
        options.work_limit = 0.5;
        const Plan alone = solve(instance, options);
        CHECK(alone.stop == Plan::StopReason::work_limit);
        CHECK(alone.counters.at("ticks") >= 500'000);
        CHECK(alone.counters.at("ticks") < 1'500'000);
        options.threads = 3;
        CHECK(solve(instance, options).counters == alone.counters);
    }
}

TEST_CASE("every rule and node selection proves the same optimum under every method") {
    for (const KnownCase& known : known_cases(shipped_cases)) {
        const std::string name = known.file.stem().string();
        if (known.variant != Variant{} || (name != "small002" && name != "small003" && name != "small033")) continue;
        const Instance instance = read_instance(known.file);
        for (const std::string way : {"tours", "handovers", "rel-res", "dpm"}) {
            const auto check_with = [&](const std::string& option, const std::string& value) {
                INFO(name, " by ", way, " --", option, " ", value);
                SolveOptions options = on_one_thread();
                (way == "tours" || way == "handovers" ? options.relaxation : options.method) = way;
                set_option(options, option, value);
                check_proves(instance, solve(instance, options), known.optimum);
            };
            const RuleRegistry registry = standard_rules();
            for (const RuleEntry& rule : registry.rules()) check_with("branching", rule.name);
            for (const SelectorEntry& order : node_selections()) check_with("node-selection", order.name);
            check_with("pure-probing", "true");
        }
    }
}
