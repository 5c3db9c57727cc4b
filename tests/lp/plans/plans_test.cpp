#include <doctest/doctest.h>

#include "lp/dpm/fixtures.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/plans/fixed_timetable.hpp"
#include "muster/lp/plans/plan_writer.hpp"

using namespace muster;
using namespace muster::legs;
using namespace muster::testing;

namespace {

/// The 15 boxes of two_roads() on these trucks, which are drawn for the way through the lots.
WrittenPlan write_two_roads(const Instance& instance, double trucks, Variant variant = {}) {
    const LegNetwork network(transport_of(instance, variant), StopToken());
    const Timetable through_lots{{{ArcId(0), 2, 1}, {ArcId(1), 3, 1}, {ArcId(2), 4, 1}}};
    const TimedLeg run = on_legs(network, through_lots).value().front().front();
    const AssetId truck(0);
    const Path stay;
    PlanWriter writer(network);
    writer.add_run(run, {{0, truck, 15}});
    writer.add_vehicles(run, truck, trucks);
    writer.add_spell({truck, trucks, NodeId(0), NodeId(0), 0, run.start, true, &stay});
    writer.add_spell({truck, trucks, NodeId(1), {}, 5});
    Work work;
    return std::move(writer).finish("test", work);
}

}  // namespace

TEST_CASE("the writer makes a checked plan, and tells a lack of room from any other fault") {
    CHECK(write_two_roads(two_roads(), 1.5).solution.value().objective == doctest::Approx(240));
    const WrittenPlan packed = write_two_roads(two_roads(), 2, {.whole_vehicles = true, .packed_vehicles = true});
    CHECK(packed.solution.value().objective == doctest::Approx(320));
    CHECK(!schedule_in(packed.solution).manifests.empty());

    const WrittenPlan overloaded = write_two_roads(two_roads(), 1);
    CHECK((!overloaded.solution && !overloaded.lacked_room));
    Instance narrow = two_roads();
    narrow.arcs[1].capacity.entries["truck"] = 2;
    const WrittenPlan crowded = write_two_roads(narrow, 3);
    CHECK((!crowded.solution && crowded.lacked_room));
}

TEST_CASE("a walk that halts becomes the leg that arrives with it") {
    const LegNetwork network(transport_of(two_roads()), StopToken());
    const LegTimetable runs = on_legs(network, {{{ArcId(0), 1, 1}, {ArcId(1), 4, 1}, {ArcId(2), 5, 1}}}).value();
    const std::vector<Step> steps = timetable_of(network, runs).front();
    REQUIRE(steps.size() == 3);
    for (int index = 0; index < 3; ++index)
        CHECK((steps[index].arc == ArcId(index) && steps[index].depart == 3 + index));
    CHECK(on_legs(network, {steps}) == runs);
    CHECK(!on_legs(network, {steps}, [](LegId) { return false; }));
}

TEST_CASE("a fixed timetable's plan is as cheap as DPM-RES makes it, on a whole model or on its own legs") {
    int compared = 0;
    int met_by_legs = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        const auto transport = transport_of(random_instance(seed, RandomSize::tiny), each_variant[seed % 3]);
        const std::optional<Solution> best = search_exactly(make_dpm(transport)).incumbent;
        if (!best) continue;
        const auto base = std::make_shared<const LegBase>(transport, Techniques{}, StopToken());
        const auto timetable = on_legs(base->network, timetable_of(transport->problem, schedule_in(best)));
        if (!timetable) continue;
        const auto res = solve_res(*transport, timetable_of(base->network, *timetable), infinity, {}).solution;
        if (!res) continue;
        ++compared;
        Work work;
        const auto check_cost = [&](const TimetablePlan& plan) {
            CHECK(plan.solution.value().objective <= res->objective * (1 + 1e-6));
            CHECK(plan.solution.value().objective >= best->objective * (1 - 1e-6));
        };
        check_cost(best_plan_for(LegModels(base, StopToken()), *timetable, {.effort = Effort::thorough}, work));
        check_cost(best_plan_for(base, *timetable, {.effort = Effort::thorough}, work));
        const auto quick = best_plan_for(base, *timetable, {.source = "legs", .effort = Effort::quick}, work).solution;
        if (quick) CHECK(quick->source == "legs");
        met_by_legs += quick && quick->objective <= res->objective * (1 + 1e-6) ? 1 : 0;
        if (best->objective > 0)
            CHECK(!best_plan_for(base, *timetable, {.effort = Effort::thorough, .cutoff = 0.9 * best->objective}, work)
                       .solution);
    }
    CHECK(compared >= 20);
    CHECK(met_by_legs >= compared / 2);
}
