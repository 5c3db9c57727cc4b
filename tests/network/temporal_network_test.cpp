#include "muster/network/temporal_network.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <vector>

#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::legs;

namespace {

constexpr int events = 4;
constexpr Period horizon = 5;
constexpr Period absent = -1;
using Times = std::array<Period, events>;

/// Every way to give each event a period, or to leave it out if it is not certain, that keeps the timings.
std::vector<Times> all_schedules(const std::vector<Timing>& timings, const std::array<bool, events>& certain) {
    std::vector<Times> schedules;
    constexpr int choices = horizon + 1;
    for (int code = 0; code < choices * choices * choices; ++code) {
        const Times times{0, code % choices - 1, code / choices % choices - 1, code / (choices * choices) - 1};
        bool kept = std::ranges::all_of(timings, [&](const Timing& timing) {
            return times[timing.first] == absent || times[timing.then] == absent ||
                   times[timing.then] - times[timing.first] >= timing.lag;
        });
        for (Event event = 0; event < events; ++event) kept = kept && (!certain[event] || times[event] != absent);
        if (kept) schedules.push_back(times);
    }
    return schedules;
}

/// The least lag between two events over the schedules in which both happen, or the horizon if there is none.
Period least_lag(const std::vector<Times>& schedules, Event first, Event then) {
    Period least = horizon;
    for (const Times& times : schedules) {
        if (times[first] != absent && times[then] != absent) least = std::min(least, times[then] - times[first]);
    }
    return least;
}

}  // namespace

TEST_CASE("a stop that may be skipped does not tie the times on either side of it") {
    TemporalNetwork times(4, 20);
    times.confirm(1);
    times.confirm(3);
    times.require({1, 2, 5});
    times.require({2, 3, 5});
    CHECK(times.earliest(2) == 5);
    CHECK(times.earliest(3) == 0);
    times.confirm(2);
    CHECK(times.earliest(3) == 10);
}

TEST_CASE("the temporal network never rules out a schedule, and is exact once all events are certain") {
    for (int seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        TemporalNetwork network(events, horizon);
        std::vector<Timing> timings;
        std::array<bool, events> certain{true};
        for (int step = 0; step < 9; ++step) {
            if (random.chance(0.5)) {
                const Event event = random.between(1, events - 1);
                certain[event] = true;
                network.confirm(event);
            } else {
                timings.push_back(
                    {random.between(0, events - 1), random.between(0, events - 1), random.between(-3, 2)});
                network.require(timings.back());
            }
        }
        const std::vector<Times> schedules = all_schedules(timings, certain);
        const bool exact = std::ranges::count(certain, true) == events;
        if (exact || !schedules.empty()) REQUIRE(network.consistent() == !schedules.empty());
        for (int pair = 0; pair < events * events && !schedules.empty(); ++pair) {
            const Period least = least_lag(schedules, pair / events, pair % events);
            if (least < horizon) CHECK(network.lag(pair / events, pair % events) <= least);
            if (exact) CHECK(network.lag(pair / events, pair % events) == least);
        }
    }
}
