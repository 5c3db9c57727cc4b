#include "muster/support/error.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

const std::filesystem::path fault_cases = "tests/data/faults";

void check_every_method_proves(const Instance& instance, Variant variant, double optimum) {
    for (const std::string method : {"search", "rel-res", "dpm"}) {
        INFO(instance.name, " --method ", method, describe(variant));
        SolveOptions options = on_one_thread(variant);
        options.method = method;
        check_proves(instance, solve(instance, options), optimum);
    }
}

}  // namespace

TEST_CASE("a run of no duration leads to a job, whatever the order of the arcs") {
    Instance instance = read_instance(fault_cases / "zero-length-arc.json");
    const auto by_id = [](const ArcRecord& one, const ArcRecord& other) { return one.id < other.id; };
    std::ranges::sort(instance.arcs, by_id);
    do {
        check_every_method_proves(instance, {}, 200);
    } while (std::next_permutation(instance.arcs.begin(), instance.arcs.end(), by_id));
}

TEST_CASE("convoys that only wait together share vehicles") {
    Instance instance = read_instance(fault_cases / "waiting-together.json");
    check_every_method_proves(instance, {}, 200);
    instance.nodes[1].kind = NodeKind::terminal;
    check_every_method_proves(instance, {}, 200);
}

TEST_CASE("tiny instances with whole vehicles of many pools are proved") {
    for (const auto& [name, optimum] : {std::pair("slow-whole-1.json", 169), std::pair("slow-whole-2.json", 214)}) {
        const Instance instance = read_instance(fault_cases / name);
        check_proves(instance, solve(instance, on_one_thread({.whole_vehicles = true})), optimum);
    }
}

TEST_CASE("whole and packed vehicles are proved where capacities bind, convoys pool half way, or loads are tight") {
    for (const auto& [name, optimum] : {std::pair("packed-capacity", 66),
                                        {"packed-half-way", 290},
                                        {"packed-two-convoys", 84},
                                        {"packed-through-lot", 1162},
                                        {"packed-60-crates", 20},
                                        {"packed-200-types", 34},
                                        {"whole-half-way", 83}}) {
        const std::string file = std::string(name) + ".json";
        CAPTURE(file);
        const Instance instance = read_instance(fault_cases / file);
        SolveOptions options = on_one_thread({.whole_vehicles = true, .packed_vehicles = file.starts_with("packed")});
        options.work_limit = 5;
        check_proves(instance, solve(instance, options), optimum);
    }
}

TEST_CASE("an undecided packing stays open until the work limit, and goes the same way on any number of threads") {
    const Instance instance = read_instance(fault_cases / "packed-60-crates.json");
    SolveOptions options = on_one_thread({.whole_vehicles = true, .packed_vehicles = true});
    options.tuning = {{"packing.packed-ticks", 1000}, {"packing.slice-ticks", 1000}};
    options.work_limit = 0.03;
    const Plan stopped = solve(instance, options);
    CHECK(stopped.stop == Plan::StopReason::work_limit);
    CHECK(stopped.counters.at("ticks") < 60'000);
    check_consistent(instance, stopped, 20, 20);

    options.tuning.clear();
    options.work_limit = 5;
    const Plan alone = solve(instance, options);
    check_proves(instance, alone, 20);
    options.threads = 3;
    CHECK(solve(instance, options).counters.at("ticks") == alone.counters.at("ticks"));
}

TEST_CASE("a load that takes no room needs no vehicle") {
    const Instance instance = read_instance(fault_cases / "weightless-people.json");
    for (const bool whole : {false, true}) check_every_method_proves(instance, {.whole_vehicles = whole}, 200);
}

TEST_CASE("one unit over needs one more vehicle, however large the load") {
    for (const double full : {1e6, 1e8, 1e9 - 2}) {
        CAPTURE(full);
        Instance instance = read_instance(fault_cases / "one-unit-over.json");
        instance.assets[0].weight_cap = full;
        instance.components[0].items[0].quantity = full + 1;
        check_every_method_proves(instance, {.whole_vehicles = true}, 600);

        Instance short_of_vans = instance;
        short_of_vans.assets[0].count = 1;
        for (const bool whole : {false, true})
            check_every_method_proves(short_of_vans, {.whole_vehicles = whole}, infinity);

        Instance two_pools = instance;
        two_pools.assets.push_back(instance.assets[0]);
        two_pools.assets[1].id = "hired";
        two_pools.assets[1].fixed_cost = 150;
        check_every_method_proves(two_pools, {.whole_vehicles = true}, 600);

        Instance two_convoys = instance;
        two_convoys.components.push_back(instance.components[0]);
        two_convoys.components[1].id = "d";
        for (ComponentRecord& component : two_convoys.components) component.latest_arrival = 3;
        two_convoys.components[0].items[0].quantity = full / 2;
        two_convoys.components[1].items[0].quantity = full / 2 + 1;
        check_every_method_proves(two_convoys, {.share_all = true, .whole_vehicles = true}, 600);
    }
}

TEST_CASE("the checker excuses neither a unit nor a part of a whole vehicle") {
    const Instance instance = read_instance(fault_cases / "one-unit-over.json");
    const auto passes = [&](bool whole, double vans, double boxes) {
        const Schedule schedule{{{"van", 0, vans}},
                                {{"van", "ab", 0, 2, true, vans, "c"}},
                                {{"c", {{"ab", 0, 2, {{"box", "van", boxes}}}}}}};
        return check(expand(instance, {.whole_vehicles = whole}), schedule).passed();
    };
    CHECK(passes(true, 2, 1000001));
    CHECK(passes(false, 1.000001, 1000001));
    CHECK_FALSE(passes(true, 1.000001, 1000001));
    CHECK_FALSE(passes(true, 2 - 1e-9, 1000001));
    for (const bool whole : {false, true}) {
        CHECK_FALSE(passes(whole, 1, 1000001));
        CHECK_FALSE(passes(whole, 1, 1000000));
    }
}

TEST_CASE("plain MIPs with large terms are proved") {
    for (const auto& [file, optimum] :
         {std::pair{"jobs-overlap.mps", 1800.0}, {"big-m.mps", 51.0}, {"clp-assertion.mps", -0.00400025}}) {
        const std::filesystem::path path = fault_cases / file;
        CAPTURE(path);
        const Plan plan = solve_mps(path, on_one_thread());
        CHECK(plan.status == Plan::Status::optimal);
        CHECK(plan.abandoned_nodes == 0);
        CHECK(plan.objective.value() / optimum == doctest::Approx(1).epsilon(1e-6));
    }
}

TEST_CASE("an LP on which CLP cycles is found unbounded, and its plan file says so") {
    const Plan plan = parse_plan(format_plan(solve_mps(fault_cases / "endless-lp.mps", on_one_thread())), "plan");
    CHECK(plan.unbounded);
    CHECK(plan.status == Plan::Status::feasible);
    CHECK(plan.stop == Plan::StopReason::finished);
    CHECK_FALSE(plan.bound);
}

TEST_CASE("a debug plan leaves the search as it is, and must pass the checker") {
    const Instance instance = read_instance("instances/paper/p01.json");
    SolveOptions options = on_one_thread();
    const Plan plain = solve(instance, options);
    options.debug_plan = plain;
    CHECK(solve(instance, options).lp_iterations == plain.lp_iterations);
    options.debug_plan->schedule.draws.clear();
    CHECK_THROWS_WITH_AS(solve(instance, options), doctest::Contains("--debug-plan"), InputError);
}
