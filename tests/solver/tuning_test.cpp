#include "muster/solver/tuning.hpp"

#include <fmt/format.h>

#include <regex>
#include <set>

#include "muster/support/error.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

TEST_CASE("each tuning value has a name of its own, a help text, and a range around its usual value") {
    const std::regex form("[a-z][a-z0-9-]*\\.[a-z][a-z0-9-]*");
    std::set<std::string> names;
    REQUIRE(!tuning_values().empty());
    for (const TuningValue& value : tuning_values()) {
        INFO(value.name);
        CHECK(std::regex_match(value.name, form));
        CHECK(names.insert(value.name).second);
        CHECK(!value.help.empty());
        CHECK(read_tuning_change(fmt::format("{}={}", value.name, value.usual)).second == value.usual);
    }
}

TEST_CASE("changes of tuning values add up, the last wins, and the plan records them") {
    SolveOptions options = on_one_thread();
    set_option(options, "set", "rel.part-of-gap=0.25, res.least-ticks=1e3");
    set_option(options, "set", "rel.part-of-gap=0.5");
    const Plan plan = parse_plan(format_plan(solve(small_case("small002"), options)), "plan");
    CHECK(setting_text(plan.options.settings.at("set")) == "rel.part-of-gap=0.5,res.least-ticks=1000");
    CHECK(!solve(small_case("small002"), on_one_thread()).options.settings.contains("set"));
}

TEST_CASE("a tuning value changes the work of a solve, and not its answer") {
    SolveOptions options = on_one_thread();
    options.method = "rel-res";
    options.gap = 0;
    const Plan usual = solve(small_case("small002"), options);
    options.tuning = {{"rel.least-ticks", 0}, {"rel.ticks-per-root-tick", 0}, {"rel.ticks-per-column", 0.001}};
    const Plan tuned = solve(small_case("small002"), options);
    CHECK(tuned.objective.value() == doctest::Approx(usual.objective.value()));
    CHECK(tuned.lp_iterations != usual.lp_iterations);
}

TEST_CASE("a bad tuning value is refused with the name that was meant, or the range") {
    const auto refused = [](const char* text, const char* message) {
        SolveOptions options;
        CHECK_THROWS_WITH_AS(set_option(options, "set", text), doctest::Contains(message), InputError);
    };
    refused("rel.part-of-gap", "expected NAME=VALUE");
    refused("", "expected NAME=VALUE");
    refused("rel.part-of-gaps=1", R"(did you mean "rel.part-of-gap"?)");
    refused("zzz=1", "`muster list` has the names");
    refused("rel.part-of-gap=2", "(from 0 to 1): must be at most 1, not 2");
    refused("rel.part-of-gap=nan", "expected a finite number");
    refused("res.least-ticks=1.5", "expected a whole number");
    SolveOptions options;
    options.tuning["rel.part-of-gap"] = -1;
    CHECK_THROWS_WITH_AS(validate(options), doctest::Contains("at least 0"), InputError);
}

TEST_CASE("a tuning value reaches the DPM") {
    const auto changes_work = [](SolveOptions options, const char* change) {
        const std::int64_t usual = solve(small_case("small002"), options).lp_iterations;
        set_option(options, "set", change);
        return solve(small_case("small002"), options).lp_iterations != usual;
    };
    SolveOptions options = on_one_thread();
    options.method = "dpm";
    CHECK(changes_work(options, "dpm.path-steps=0,dpm.rebuild-below=0,dpm.nodes-per-rounding=1"));
}

TEST_CASE("no tuning value changes an optimum, at either end of its range") {
    const Instance instance = small_case("small002");
    for (const Variant variant : {Variant{}, Variant{.whole_vehicles = true, .packed_vehicles = true}}) {
        SolveOptions options = on_one_thread(variant);
        const double optimum = solve(instance, options).objective.value();
        options.work_limit = 1;
        for (const TuningValue& value : tuning_values()) {
            for (const double end : {value.least, std::min(value.most, 0x1p53)}) {
                INFO(value.name, "=", end);
                options.tuning = {{value.name, end}};
                const Plan plan = solve(instance, options);
                CHECK(plan.status != Plan::Status::infeasible);
                CHECK(plan.bound.value_or(0) <= optimum * (1 + 1e-6));
                CHECK(plan.objective.value_or(infinity) >= optimum * (1 - options.gap));
            }
        }
    }
}
