#include "muster/network/paths.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::legs;

namespace {

constexpr int nodes = 6;
/// Time, a price that adds up, and one of which the largest counts.
using Score = std::tuple<Period, double, double>;

/// The scores of all walks from node 0 to the last node that have fewer arcs than there are nodes.
std::set<Score> scores_of_all_walks(const std::vector<Way>& ways, Period limit) {
    std::set<std::pair<NodeId, Score>> reached{{NodeId(0), {}}};
    for (int arcs = 1; arcs < nodes; ++arcs) {
        for (const auto& [node, score] : std::set(reached)) {
            const auto [time, sum, largest] = score;
            for (const Way& way : ways) {
                if (way.from != node || time + way.stride.time > limit) continue;
                reached.emplace(way.to,
                                Score{time + way.stride.time, sum + way.prices[0], std::max(largest, way.prices[1])});
            }
        }
    }
    std::set<Score> scores;
    for (const auto& [node, score] : reached) {
        if (node.index == nodes - 1) scores.insert(score);
    }
    return scores;
}

bool beats(const Score& one, const Score& other) {
    return one != other && std::get<0>(one) <= std::get<0>(other) && std::get<1>(one) <= std::get<1>(other) &&
           std::get<2>(one) <= std::get<2>(other);
}

}  // namespace

TEST_CASE("the path finder gives exactly the walks that no other beats, arcs of no time included") {
    for (int seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        std::vector<Way> ways;
        ways.reserve(18);
        for (int arc = 0; arc < 18; ++arc) {
            ways.push_back({NodeId(random.between(0, nodes - 1)),
                            NodeId(random.between(0, nodes - 1)),
                            {ArcId(arc), random.between(0, 3)},
                            {1.0 * random.between(0, 5), 1.0 * random.between(0, 2)}});
        }
        const std::set<Score> all = scores_of_all_walks(ways, 6);
        std::vector<Score> expected;
        for (const Score& score : all) {
            if (std::ranges::none_of(all, [&](const Score& other) { return beats(other, score); }))
                expected.push_back(score);
        }
        std::vector<Score> found;
        const auto paths = PathFinder(nodes, ways, 1).search({NodeId(0), 6, {0, 0}}, {});
        for (const Path& path : paths.back()) {
            found.emplace_back(path.time, path.prices[0], path.prices[1]);
            NodeId at(0);
            for (const Stride& stride : path.strides)
                CHECK(std::exchange(at, ways[stride.arc.index].to) == ways[stride.arc.index].from);
            CHECK(at.index == nodes - 1);
        }
        CHECK(found == expected);
    }
}
