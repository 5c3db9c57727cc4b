#include <algorithm>

#include "muster/support/random.hpp"
#include "solver/random/comparison.hpp"
#include "solver/random/planted_plan.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Whether a convoy has the same arcs, and the same arrival, in two plans.
bool walks_alike(const Plan& before, const Plan& after, const std::string& id) {
    const auto& old = std::ranges::find(before.schedule.journeys, id, &Journey::component)->moves;
    const auto& now = std::ranges::find(after.schedule.journeys, id, &Journey::component)->moves;
    return std::ranges::equal(old, now, {}, &Move::arc, &Move::arc) && now.front().depart >= old.front().depart &&
           now.back().arrive == old.back().arrive;
}

}  // namespace

TEST_CASE("holds keep the walks of a planted plan, and never cut it off") {
    const Seeds seeds(200);
    std::uint64_t unproved = 0, unrepaired = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        const Planted drawn = planted_plan(seed);
        const Instance& instance = drawn.instance;
        const Plan& planted = drawn.plan;
        SolveOptions around = briefly(planted.options.variant);
        Random random(seed);
        for (const ComponentRecord& component : instance.components) {
            if (around.hold.empty() || random.chance(0.6)) around.hold.push_back(component.id);
        }
        // A repair gets only the timetable, so it has to find a plan by itself.
        SolveOptions mending = around;
        mending.repair = planted;
        mending.repair->schedule.runs.clear();
        around.start = planted;
        const Plan best = solve_or_report(instance, around);
        const Plan mended = solve_or_report(instance, mending);
        for (const Plan* plan : {&best, &mended}) {
            INFO("seed ", seed, ": ", outcome(*plan), "; planted: ", outcome(planted));
            for (const Plan* other : {&planted, &best, &mended}) CHECK(!contradicts(*plan, *other));
            if (plan->status == Plan::Status::optimal) CHECK(plan->gap.value() <= 1.01e-4);
            if (!plan->solved()) continue;
            for (const std::string& id : around.hold) CHECK(walks_alike(planted, *plan, id));
        }
        unproved += proved(best) ? 0 : 1;
        unrepaired += mended.solved() ? 0 : 1;
    }
    MESSAGE(unproved, " searches with holds ended unproved, and ", unrepaired, " repairs without a plan");
    CHECK(unproved * 4 <= seeds.count);
    CHECK(unrepaired * 50 <= seeds.count);
}
