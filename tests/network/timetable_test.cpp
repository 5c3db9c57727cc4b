#include "muster/network/timetable.hpp"

#include <doctest/doctest.h>

#include "plan/two_convoys.hpp"

namespace muster {
namespace {

TEST_CASE("a round trip gives way to a later start from the last stop") {
    const Problem problem = testing::TwoConvoys().problem();
    const auto step = [&](const char* id, Period depart) {
        return Step{ArcId(static_cast<int>(std::ranges::find(problem.arcs, id, &Arc::id) - problem.arcs.begin())),
                    depart, 1};
    };
    const auto departures = [](const std::vector<Step>& steps) {
        std::vector<Period> times(steps.size());
        std::ranges::transform(steps, times.begin(), &Step::depart);
        return times;
    };
    const std::vector by_a_junction{step("AJ", 0), step("JK", 1), step("JK.back", 2), step("JP", 3), step("PT", 4)};
    const std::vector from_a_stop{step("AJ", 0),      step("JP", 1), step("PT", 2),
                                  step("PT.back", 3), step("PT", 4), step("TQ", 5)};
    const Timetable straight = without_loops(problem, {by_a_junction, from_a_stop}).value();
    CHECK(departures(straight.front()) == std::vector{2, 3, 4});
    CHECK(departures(straight.back()) == std::vector{0, 1, 2, 5});
    CHECK_FALSE(without_loops(problem, straight));
}

}  // namespace
}  // namespace muster
