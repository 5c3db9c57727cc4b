#include "muster/plan/plan_file.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "muster/plan/summary.hpp"
#include "muster/support/error.hpp"
#include "muster/support/files.hpp"
#include "muster/support/random.hpp"
#include "plan/two_convoys.hpp"

using namespace muster;
using testing::TwoConvoys;

namespace {

const char* const stored_plan = "tests/data/relief.plan.json";

std::string fault_of(const std::string& text) {
    try {
        parse_plan(text, "plan.json");
    } catch (const InputError& error) {
        return error.what();
    }
    return "no fault";
}

std::string fault_with(const std::string& members) {
    return fault_of("{\"format\": \"muster-plan/1\", \"status\": \"feasible\",\n" + members + "}");
}

bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }

}  // namespace

TEST_CASE("a stored plan of format 1 opens whole, and passes") {
    const Plan plan = read_plan(stored_plan);
    CHECK(check(expand(read_instance("tests/data/relief.json"), plan.options.variant), plan).passed());
    CHECK(plan.solved());
    // Nothing is dropped: each line comes back when the plan is written again, whatever fields have been added since.
    const std::string written = format_plan(plan);
    const std::string stored = read_file(stored_plan, 1U << 20U);
    for (std::size_t start = 0, end = 0; (end = stored.find('\n', start)) != std::string::npos; start = end + 1) {
        const std::string line = stored.substr(start, end - start);
        CHECK_MESSAGE(has(written, line), line);
    }
}

TEST_CASE("a plan with few header fields, from another program, opens and passes") {
    const Plan plan = read_plan("tests/data/small002.plan.json");
    const Verdict verdict = check(expand(read_instance("tests/data/small/small002.json")), plan);
    CHECK(verdict.passed());
    CHECK(verdict.cost.total() == doctest::Approx(16206.458333));
    CHECK_FALSE(plan.bound);
}

TEST_CASE_FIXTURE(TwoConvoys, "every field survives writing and reading") {
    Plan full = plan();
    full.stop = Plan::StopReason::memory_limit;
    full.bound = 0.1 + 0.2, full.gap = 1e-300, full.fractional_bound = 7, full.seconds = 1.5;
    full.nodes = 5'000'000'000, full.lp_iterations = 3;
    full.instance = "a \"quoted\\\" name\n\u5730\u9707", full.version = "1.2.3", full.bound_source = "legs";
    full.options = {
        {true, false, true},
        {{"method", "dpm"}, {"seed", std::int64_t{7}}, {"gap", 1e-4}, {"time_limit", infinity}, {"cuts", false}}};
    full.incumbents = {{12, "res", 0.5, 4}};
    full.trajectory = {{0.25, 1, std::nullopt, 3}, {0.5, 4, 12, 3.5}};
    full.milestones = {1, 2, 3, std::nullopt, 5};
    full.counters = {{"ticks", 99}};
    full.reasons = {{"no_route", "No road", {"first", "second"}}};
    full.variables = {{"z", 1}, {"a", -2.5}};

    const std::string text = format_plan(full);
    const Plan read = parse_plan(text, "plan.json");
    CHECK(format_plan(read) == text);
    CHECK(read.instance == full.instance);
    CHECK(read.bound == full.bound);
    CHECK(read.options.variant == full.options.variant);
    CHECK((read.options.settings == full.options.settings));
    CHECK((read.variables == full.variables));
    CHECK(read.milestones.gap_5 == 3);
    CHECK(read.incumbents.at(0).nodes == 4);
    CHECK(read.trajectory.at(1).bound == 3.5);
    CHECK(check(problem(), read.schedule).passed());
    CHECK(has(text, R"("fleet": "unlimited", "sharing": "instance", "vehicles": "whole")"));
    CHECK(has(text, R"("seed": 7,)"));
}

TEST_CASE("whole numbers beyond a double's precision are read back exactly") {
    for (const std::int64_t large : {(std::int64_t{1} << 53) + 1, std::numeric_limits<std::int64_t>::max()}) {
        Plan plan;
        plan.options.settings["seed"] = large;
        plan.counters["ticks"] = large;
        const Plan read = parse_plan(format_plan(plan), "plan.json");
        CHECK((read.options.settings == plan.options.settings));
        CHECK(read.counters.at("ticks") == large);
    }
}

TEST_CASE("with no plan, the numbers are null and the lists are empty") {
    Plan none;
    none.bound = -infinity;
    none.instance = "Latin-1 \xe9";
    const std::string text = format_plan(none);
    for (const char* field :
         {R"("objective": null)", R"("bound": null)", R"("draws": [])", R"("runs": [])", R"("components": [])"})
        CHECK(has(text, field));
    CHECK(is_utf8(text));
}

TEST_CASE("a bad plan file gets its line, its place and the cause") {
    CHECK(has(fault_of("[]"), "the top level: must be an object"));
    CHECK(has(fault_of("{}"), "format: is missing"));
    CHECK(has(fault_of(R"({"format": "muster/1"})"), "this is an instance"));
    CHECK(has(fault_of(R"({"format": "muster-plan/2"})"), R"(must be "muster-plan/1")"));
    CHECK(fault_with(R"("draws": [{"asset": "a", "time": 1}])") == "plan.json:2: draws[0].count: is missing");
    CHECK(has(fault_with(R"("draws": [{"asset": "a", "time": 1.5, "count": 1}])"), "time: must be a whole number"));
    CHECK(has(fault_with(R"("draws": [{"asset": "a", "time": 1e12, "count": 1}])"), "too large"));
    CHECK(has(fault_with(R"("draws": [{"asset": "a", "time": 1, "count": "1"}])"), "count: must be a number"));
    CHECK(has(fault_with(R"("runs": {})"), "runs: must be a list"));
    CHECK(has(fault_with(R"("components": [{"id": "a", "moves": [3]}])"), "components[0].moves[0]: must be an object"));
    CHECK(has(fault_with(R"("options": {"vehicles": "Integer"})"), R"(must be "fractional" or "whole")"));
    CHECK(has(fault_with(R"("status": "optimal")"), "status: is given twice"));
    CHECK(has(fault_with(R"("objective": 1e999)"), "plan.json"));
    CHECK(has(fault_of(std::string(100'000, '[')), "plan.json"));
    CHECK_THROWS_AS(read_plan("tests/data/absent.json"), InputError);
}

TEST_CASE_FIXTURE(TwoConvoys, "a damaged plan file is refused, or is judged and summarised") {
    const std::string text = format_plan(plan());
    const Problem rules = problem();
    Random random(1);
    int refused = 0;
    int failed = 0;
    for (int trial = 0; trial < 1000; ++trial) {
        std::string damaged = text;
        const std::string_view characters = "0123456789-e\"{]";
        damaged[random.next() % text.size()] = characters[random.next() % characters.size()];
        try {
            const Plan read = parse_plan(damaged, "plan.json");
            failed += check(rules, read).passed() ? 0 : 1;
            REQUIRE(has(summarise(rules, read), "Status"));
        } catch (const InputError&) {
            ++refused;
        }
    }
    CHECK(refused > 100);
    CHECK(failed > 50);
}

TEST_CASE_FIXTURE(TwoConvoys, "the summary gives the model, each leg, the vehicles and the cost split") {
    variant.whole_vehicles = true;
    Plan solved = plan();
    solved.stop = Plan::StopReason::time_limit;
    solved.bound = 1512, solved.gap = 0.1, solved.bound_source = "legs", solved.fractional_bound = 840;
    CHECK(summarise(problem(), solved) == R"(Instance          two convoys
Model             limited fleet, sharing as in the instance, whole vehicles
Status            feasible (time limit)
Cost              1,680
Bound             1,512, gap 10%, from legs
Fractional bound  840; this plan costs 100% more
Work              0 tree nodes, 0 LP iterations, 0.00 s

Convoy  Window  Depart  Arrive  Mode  Route           Vehicles
first    10-15       1       8  road  A > T via J, P  2 truck
                     9      13  rail  T > B via Q     1 train (shared)
second    0-19       2       8  road  A > T via J, P  1 truck, 1 bus
                     9      13  rail  T > B via Q     1 train (shared)

Asset  Drawn      Pool  Fixed cost  Loaded runs  Empty runs  Total
truck      3         4         300          180          20    500
bus        1  no limit          50           30           0     80
train      1  no limit       1,000          100           0  1,100
Total                        1,350          310          20  1,680
)");
}

TEST_CASE_FIXTURE(TwoConvoys, "the summary of an infeasible instance gives the reasons") {
    Plan none;
    none.status = Plan::Status::infeasible;
    none.reasons = {{"no_route", "No road leads to \x1b[2JB", {}}};
    const std::string text = summarise(problem(), none);
    CHECK(has(text, "- No road leads to  [2JB\n"));
    CHECK_FALSE(has(text, "Convoy"));
}
