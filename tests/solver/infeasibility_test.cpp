#include <algorithm>

#include "muster/engine/search.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/plan/delay.hpp"
#include "muster/solver/diagnosis/plain_causes.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Three components that each need one truck for the two periods from A to B, and can arrive from period 2 to 5.
Instance three_loads() {
    Instance instance{.name = "three loads", .horizon = 10};
    instance.nodes = {{.id = "A", .kind = NodeKind::terminal}, {.id = "B", .kind = NodeKind::terminal}};
    instance.arcs = {{.id = "AB", .from = "A", .to = "B", .length = 2}};
    instance.assets = {{.id = "truck", .location = "A", .weight_cap = 10, .fixed_cost = 5}};
    for (const char* id : {"a", "b", "c"}) {
        instance.components.push_back({.id = id,
                                       .origin = "A",
                                       .destination = "B",
                                       .latest_arrival = 5,
                                       .items = {{.name = "crate", .quantity = 2, .weight = 5}}});
    }
    return instance;
}

std::vector<Plan::Reason> reasons_for(const Instance& instance, Variant variant = {}) {
    const Plan plan = parse_plan(format_plan(solve(instance, on_one_thread(variant))), "plan");
    CHECK(plan.status == Plan::Status::infeasible);
    REQUIRE(!plan.reasons.empty());
    return plan.reasons;
}

void check_first_reason(const Instance& instance, const std::string& cause, const char* words) {
    const Plan::Reason reason = reasons_for(instance).front();
    CHECK(reason.cause == cause);
    CHECK(reason.message.c_str() == doctest::Contains(words));
}

/// By the DPM alone, which shares nothing with the code that gives the reasons.
bool has_plan(Problem problem) {
    Search search(make_dpm(std::make_shared<const Transport>(std::move(problem))), {});
    while (search.advance(1000) && search.progress().objective == infinity) {
    }
    const SearchResult result = search.result();
    REQUIRE(result.status != SearchStatus::unknown);
    return result.incumbent.has_value();
}

Instance with_only(Instance instance, const std::vector<std::string>& kept) {
    const auto dropped = [&kept](const std::string& id) { return std::ranges::count(kept, id) == 0; };
    std::erase_if(instance.components, [&](const ComponentRecord& component) { return dropped(component.id); });
    std::erase_if(instance.precedence,
                  [&](const PrecedenceRecord& rule) { return dropped(rule.first) || dropped(rule.then); });
    for (ArcRecord& arc : instance.arcs) {
        std::erase_if(arc.closed_to_items, [&](const std::string& name) {
            return std::ranges::none_of(instance.components, [&](const ComponentRecord& component) {
                return std::ranges::count(component.items, name, &ItemRecord::name) > 0;
            });
        });
    }
    return instance;
}

void confirm_remedy(Instance instance, Variant variant, const std::string& cause) {
    CHECK(!cause.ends_with("undecided"));
    if (!cause.starts_with("lifting_capacities")) variant.unlimited_fleet = true;
    if (!cause.starts_with("lifting_fleet")) {
        for (ArcRecord& arc : instance.arcs) arc.capacity = {};
        for (NodeRecord& node : instance.nodes) {
            node.capacity = {};
            if (node.parking) node.parking = GroupLimits{};
        }
    }
    CHECK(has_plan(expand(instance, variant)) == cause.ends_with("_helps"));
}

/// Reads the change from its words. The DPM must have a plan with it, and none with one unit less.
void confirm_more_vehicles(Instance instance, Variant variant, const std::string& message) {
    std::vector<AssetRecord*> raised;
    for (AssetRecord& asset : instance.assets) {
        const std::size_t named = message.find("asset \"" + asset.id + '"');
        if (named == std::string::npos) continue;
        asset.count = std::stod(message.substr(message.find(" to ", named) + 4));
        raised.push_back(&asset);
    }
    CHECK(has_plan(expand(instance, variant)));
    raised.back()->count = raised.back()->count.value() - 1;
    CHECK(!has_plan(expand(instance, variant)));
}

/// Reads the delay and the horizon from the words. The DPM must have a plan with them, and none that is less late.
void confirm_delay(Instance instance, Variant variant, const Plan::Reason& reason) {
    const auto number_after = [&](const std::string& words) {
        return std::stoi(reason.message.substr(reason.message.find(words) + words.size()));
    };
    if (reason.cause == "longer_horizon") instance.horizon = number_after("horizon to ");
    const Period delay = number_after("best plan is ");
    CHECK(has_plan(within_delay(expand(instance, variant), Objective::tardiness, delay)));
    CHECK(!has_plan(within_delay(expand(instance, variant), Objective::tardiness, delay - 1)));
}

void confirm(const Instance& instance, Variant variant, const Plan::Reason& reason) {
    INFO(reason.message);
    if (reason.cause == "more_vehicles") return confirm_more_vehicles(instance, variant, reason.message);
    if (reason.cause == "late_plan" || reason.cause == "longer_horizon")
        return confirm_delay(instance, variant, reason);
    if (reason.message.starts_with("For ") || reason.cause == "one_way") return;
    if (reason.cause.starts_with("lifting_")) return confirm_remedy(instance, variant, reason.cause);
    CHECK(reason.cause != "conflict");
    CHECK(!has_plan(expand(with_only(instance, reason.components), variant)));
    if (reason.cause != "minimal_conflict" || reason.components.size() == 1) return;
    for (const std::string& left_out : reason.components) {
        std::vector<std::string> rest = reason.components;
        std::erase(rest, left_out);
        CHECK(has_plan(expand(with_only(instance, rest), variant)));
    }
}

}  // namespace

TEST_CASE("plain causes are named in the planner's words") {
    Instance instance = three_loads();
    SUBCASE("an item too heavy for every asset") {
        instance.components[1].items[0].weight = 11;
        check_first_reason(instance, "no_asset", R"(item "crate" of component "b")");
    }
    SUBCASE("the only road is closed") {
        instance.arcs[0].closed_to_items = {"crate"};
        check_first_reason(instance, "no_route", R"(from "A" to "B")");
    }
    SUBCASE("the road is too long") {
        instance.arcs[0].length = 7;
        check_first_reason(instance, "window", "closes at 5, and its fastest route arrives at 7");
    }
    SUBCASE("the trucks are at the far end of a one-way road") {
        instance.assets[0].location = "B";
        check_first_reason(instance, "no_vehicles", "no vehicle");
    }
    SUBCASE("the trucks are ready too late") {
        instance.assets[0].ready = 4;
        check_first_reason(instance, "vehicles_late", "arrives at 6");
    }
    SUBCASE("precedence goes round in a circle") {
        instance.precedence = {{"a", "b"}, {"b", "c"}, {"c", "a"}};
        check_first_reason(instance, "precedence_circle", "circle");
        CHECK(reasons_for(instance).front().components.size() == 3);
    }
    SUBCASE("a chain of precedence outlasts the window") {
        instance.precedence = {{"a", "b", 2}, {"b", "c", 2}};
        check_first_reason(instance, "precedence_window", R"("c" cannot arrive before 6)");
    }
}

TEST_CASE("a circle of precedence with no lags is no contradiction") {
    Instance instance = three_loads();
    instance.precedence = {{"a", "b", 0}, {"b", "c", 0}, {"c", "a", 0}};
    CHECK(solve(instance, on_one_thread()).status == Plan::Status::optimal);
}

TEST_CASE("a conflict names a minimal set of components, and what would help") {
    Instance instance = three_loads();
    std::vector<std::string> expected{"minimal_conflict"};
    const auto one_at_a_time_in_one_period = [&instance] {
        instance.arcs[0].capacity.entries["truck"] = 1;
        for (ComponentRecord& component : instance.components) component.latest_arrival = 2;
    };
    SUBCASE("one truck") {
        instance.assets[0].count = 1;
        expected.insert(expected.end(), {"lifting_fleet_helps", "lifting_capacities_does_not_help", "more_vehicles"});
    }
    SUBCASE("a narrow road") {
        one_at_a_time_in_one_period();
        expected.insert(expected.end(), {"lifting_fleet_does_not_help", "lifting_capacities_helps", "more_room",
                                         "later_window", "late_plan"});
    }
    SUBCASE("both") {
        instance.assets[0].count = 1;
        one_at_a_time_in_one_period();
        expected.insert(expected.end(),
                        {"lifting_fleet_does_not_help", "lifting_capacities_does_not_help", "lifting_both_helps"});
    }
    const auto reasons = reasons_for(instance);
    CHECK(reasons.front().components.size() == 2);
    CHECK(std::ranges::equal(reasons, expected, {}, &Plan::Reason::cause));
}

TEST_CASE("the least change, the fastest route and a one-way arc are named") {
    Instance instance = three_loads();
    instance.arcs[0].capacity.entries["truck"] = 1;
    for (ComponentRecord& component : instance.components) component.latest_arrival = 3;
    const auto reasons = reasons_for(instance);
    CHECK(reasons.at(3).message.c_str() == doctest::Contains(R"(arc "AB" for "truck" from 1 to 2)"));
    CHECK(reasons.at(4).message.c_str() == doctest::Contains("arrive 1 period later, by 4"));
    instance = three_loads();
    instance.arcs[0].length = 40;
    check_first_reason(instance, "window", "A > B (road, 40). It needs at least 35 periods more.");
    instance = three_loads();
    instance.assets[0].location = "B";
    CHECK(reasons_for(instance).at(1).message ==
          R"(The vehicles "truck" at "B" cannot reach "A", because this arc is one-way: "AB".)");
}

TEST_CASE("each asset and mode that nothing can use gets a warning, but for a pool of 0") {
    Instance instance = three_loads();
    instance.nodes.push_back({.id = "C", .kind = NodeKind::terminal});
    instance.arcs.push_back({.id = "line", .from = "B", .to = "C", .mode = Mode::rail, .length = 1});
    instance.arcs.push_back({.id = "canal", .from = "A", .to = "B", .mode = Mode::river, .length = 1});
    instance.assets.insert(instance.assets.end(),
                           {{.id = "train", .mode = Mode::rail, .location = "B", .weight_cap = 99},
                            {.id = "spare", .mode = Mode::rail, .location = "B", .count = 0, .weight_cap = 99},
                            {.id = "cart", .location = "A", .weight_cap = 1},
                            {.id = "van", .location = "B", .weight_cap = 10}});
    const std::vector<std::string> warnings = solve(instance, on_one_thread()).warnings;
    REQUIRE(warnings.size() == 4);
    CHECK(warnings[0].starts_with(R"(No convoy has a route by rail, so nothing can use "train".)"));
    CHECK(warnings[1].starts_with("No asset has the mode river"));
    CHECK(warnings[2].ends_with("No item both may ride on it and fits into it."));
    CHECK(warnings[3].ends_with(R"(this arc is one-way: "AB".)"));
}

TEST_CASE("the DPM confirms the reasons for each infeasible small case") {
    int cases = 0;
    for (const KnownCase& known : all_small_cases()) {
        if (known.optimum < infinity) continue;
        INFO(known.file.string(), describe(known.variant));
        const Instance instance = read_instance(known.file);
        for (const Plan::Reason& reason : reasons_for(instance, known.variant))
            confirm(instance, known.variant, reason);
        ++cases;
    }
    CHECK(cases > 0);
}

TEST_CASE("the DPM confirms every plain cause found in random instances") {
    int found = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        INFO("seed ", seed);
        const Instance instance = random_instance(seed, RandomSize::small);
        for (const Plan::Reason& reason : plain_causes(Transport(expand(instance)), StopToken())) {
            confirm(instance, {}, reason);
            ++found;
        }
    }
    CHECK(found >= 10);
}
