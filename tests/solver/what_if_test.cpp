#include "muster/instances/random_instance.hpp"
#include "muster/network/timetable.hpp"
#include "random_runs.hpp"
#include "solver/known_cases.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::vector<std::string> moved_between(const Plan& before, const Plan& after) {
    const auto same = [](const Move& one, const Move& other) {
        return one.arc == other.arc && one.depart == other.depart && one.arrive == other.arrive;
    };
    std::vector<std::string> moved;
    for (const Journey& journey : before.schedule.journeys) {
        const auto now = std::ranges::find(after.schedule.journeys, journey.component, &Journey::component);
        if (now != after.schedule.journeys.end() && !std::ranges::equal(journey.moves, now->moves, same))
            moved.push_back(journey.component);
    }
    return moved;
}

Plan repaired(const Instance& instance, const Plan& earlier, const std::vector<std::string>& held = {},
              Variant variant = {}) {
    SolveOptions options = on_one_thread(variant);
    options.repair = earlier;
    options.hold = held;
    return solve(instance, options);
}

}  // namespace

TEST_CASE("a repair after a change to one convoy of forty moves few of the others") {
    Instance instance = read_instance("instances/large/m03.json");
    SolveOptions options = on_one_thread();
    options.work_limit = 0.5;
    const Plan earlier = solve(instance, options);
    for (ItemRecord& item : instance.components[7].items) item.quantity *= 1.05;
    const Plan plan = repaired(instance, earlier);
    REQUIRE(plan.solved());
    check_consistent(instance, plan, 0, plan.objective.value());
    CHECK(moved_between(earlier, plan).size() <= 2);
    CHECK(plan.objective.value() < 1.02 * earlier.objective.value());
}

TEST_CASE("a repair makes a fractional plan whole, and takes new and lost convoys") {
    Instance instance = read_instance("instances/examples/relief.json");
    const Plan earlier = solve(instance, on_one_thread());
    const Plan whole = repaired(instance, earlier, {}, {.whole_vehicles = true});
    REQUIRE(whole.solved());
    check_consistent(instance, whole, 29'000, 29'210);
    instance.components[0].id = "second team";
    const Plan renamed = repaired(instance, earlier);
    CHECK(renamed.objective.value() == doctest::Approx(earlier.objective.value()).epsilon(1e-4));
    CHECK(moved_between(earlier, renamed).empty());
}

TEST_CASE("a convoy that cannot be held is named with the cause") {
    Instance instance = read_instance("instances/examples/relief.json");
    const Plan earlier = solve(instance, on_one_thread());
    check_mentions(refusal([&] { repaired(instance, earlier, {"supplies,enginers"}); }), "did you mean \"engineers\"?");
    Instance late = instance;
    late.components[0].earliest_departure = 30;
    check_mentions(refusal([&] { repaired(late, earlier, {"rescue team"}); }),
                   "\"rescue team\" cannot be held: it leaves at");
    for (AssetRecord& asset : instance.assets) asset.ready += asset.id == "train" ? 30 : 0;
    const Plan plan = repaired(instance, earlier, {"engineers"});
    CHECK(plan.status == Plan::Status::infeasible);
}

TEST_CASE("repairs and holds agree with solving anew") {
    const Seeds seeds(40);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Instance instance = random_instance(seed, RandomSize::small);
        SolveOptions options = on_one_thread();
        options.work_limit = 0.5;
        const Plan earlier = solve(instance, options);
        if (!earlier.solved()) continue;
        const std::string& held = instance.components.back().id;
        options.start = earlier;
        options.hold = {held};
        const Plan around = solve(instance, options);
        check_consistent(instance, around, earlier.bound.value_or(0), earlier.objective.value());
        const Problem problem = expand(instance);
        const auto arrival = [&](const Plan& plan) {
            const Step last = timetable_of(problem, plan.schedule).back().back();
            return last.depart + last.pace;
        };
        CHECK(arrival(around) == arrival(earlier));

        instance.components.front().items.front().quantity += 2;
        instance.components.front().earliest_departure += static_cast<Period>(seed % 2);
        options.start.reset();
        options.hold.clear();
        const Plan anew = solve(instance, options);
        options.repair = earlier;
        options.work_limit = 3;
        const Plan mended = solve(instance, options);
        if (proved(anew)) CHECK(mended.solved() == anew.solved());
        if (anew.solved()) check_consistent(instance, mended, anew.bound.value_or(0), anew.objective.value());
    }
}
