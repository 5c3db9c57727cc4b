#include "muster/network/timed_paths.hpp"

#include <doctest/doctest.h>

#include <map>

#include "closed_arcs.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/network/domain.hpp"
#include "two_tolls.hpp"

using namespace muster;
using namespace muster::legs;

namespace {

/// The least cost of being at each node in each period, by repeated passes over all moves from one start.
std::map<std::pair<NodeId, Period>, double> costs_from(const Problem& problem, const std::vector<Way>& ways,
                                                       NodeId node, Period time) {
    std::map<std::pair<NodeId, Period>, double> costs{{{node, time}, 0}};
    for (bool changed = true; std::exchange(changed, false);) {
        const auto reach = [&](NodeId next, Period then, double cost) {
            if (then >= problem.horizon) return;
            const auto [known, is_new] = costs.emplace(std::pair(next, then), cost);
            changed |= is_new || cost < known->second;
            known->second = std::min(known->second, cost);
        };
        for (const auto& [where, cost] : costs) {
            if (problem.nodes[where.first].kind != NodeKind::junction) reach(where.first, where.second + 1, cost);
            for (const Way& way : ways) {
                if (way.from == where.first && !problem.arcs[way.stride.arc].is_closed_in(where.second))
                    reach(way.to, where.second + way.stride.time, cost + way.prices[0]);
            }
        }
    }
    return costs;
}

/// A to B in two periods by way of `middle`, or straight in six. The way into the middle is open only in
/// period 0, and the way out of it from period 4 on.
std::shared_ptr<const Transport> two_bridges(NodeKind middle, Tuner tuner = {}) {
    Instance instance{.horizon = 12};
    instance.nodes = {{"A", NodeKind::terminal}, {"M", middle}, {"B", NodeKind::terminal}};
    instance.arcs = {{.id = "AM", .from = "A", .to = "M", .length = 1, .closed_during = {{1, 11}}},
                     {.id = "MB", .from = "M", .to = "B", .length = 1, .closed_during = {{0, 3}}},
                     {.id = "AB", .from = "A", .to = "B", .length = 6}};
    instance.assets = {{.id = "truck", .location = "A", .weight_cap = 1, .loaded_cost = 1}};
    instance.components = {
        {.id = "c", .origin = "A", .destination = "B", .latest_arrival = 11, .items = {{"sand", 1, false, 1}}}};
    return std::make_shared<const Transport>(expand(instance), std::move(tuner));
}

Period soonest_arrival(const LegNetwork& network) {
    Domain domain(network);
    REQUIRE(domain.propagate());
    return domain.times().earliest(network.stops.back().arrival);
}

}  // namespace

TEST_CASE("timed paths are the cheapest for each pair of periods, and can be run") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        const Transport transport(expand(testing::with_closures(random_instance(seed, RandomSize::small), seed)));
        const Problem& problem = transport.problem;
        Random random(seed);
        std::vector<Way> ways;
        for (const ArcId arc : problem.arcs.ids())
            ways.push_back({problem.arcs[arc].from,
                            problem.arcs[arc].to,
                            {arc, random.between(0, 3)},
                            {1.0 * random.between(0, 5)}});
        const NodeId source(0), target(1);
        PathWork work;
        const TimedPaths::Query query{
            target, {0, problem.horizon - 1}, Table<NodeId, Period>(problem.nodes.size(), 0), {0}, 1};
        const TimedPaths paths = TimedPaths::find(transport, ways, query, work, {}).value();
        for (Period start = 0; start < problem.horizon; start += 2) {
            const auto costs = costs_from(problem, ways, source, start);
            for (Period end = start; end < problem.horizon; ++end) {
                double least = infinity;
                for (const int journey : paths.from(source, start)) {
                    if (paths[journey].arrive <= end) least = std::min(least, paths.prices(journey)[0]);
                    CHECK_FALSE(closures_of(problem, paths.path(journey).strides).holds(paths[journey].depart));
                }
                CHECK(least == (costs.contains({target, end}) ? costs.at({target, end}) : infinity));
            }
        }
    }
}

TEST_CASE("a leg waits aboard for a closed arc, or goes round it where it cannot wait") {
    const LegNetwork waiting(two_bridges(NodeKind::parking), StopToken());
    REQUIRE(waiting.legs.size() == 2);
    CHECK(waiting.legs.front().strides.back().wait == 3);
    CHECK(soonest_arrival(waiting) == 5);

    const LegNetwork around(two_bridges(NodeKind::junction), StopToken());
    REQUIRE(around.legs.size() == 1);
    CHECK(soonest_arrival(around) == 6);
}

TEST_CASE("legs that were not timed are bound by no closure") {
    const Tuner hasty(Tuner::Changes{{"paths.timed-ticks", 0}});
    CHECK(soonest_arrival(LegNetwork(two_bridges(NodeKind::junction, hasty), StopToken())) == 2);
}

TEST_CASE("the search for legs ends at its limit of work, however many paths there are") {
    const LegNetwork network(std::make_shared<const Transport>(expand(testing::two_tolls(40))), StopToken(), 20'000);
    CHECK(network.work.exhausted());
    CHECK(network.work.ticks() < 25'000);
}
