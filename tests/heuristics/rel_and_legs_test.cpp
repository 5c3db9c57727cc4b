#include <doctest/doctest.h>

#include "muster/engine/search.hpp"
#include "muster/instances/instance_file.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/rel.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "random_runs.hpp"

namespace muster {
namespace {

/// The optima of the three models with Y whole. The legs' search never hands on to the DPM.
struct Optima {
    explicit Optima(Problem problem) {
        const auto transport = std::make_shared<const Transport>(std::move(problem));
        const auto base = std::make_shared<const legs::LegBase>(transport, Techniques{}, StopToken());
        const auto optimum = [](std::shared_ptr<const Relaxation> relaxation) {
            SearchOptions options;
            options.gap = 1e-7;
            return Search(std::move(relaxation), options).run().progress.bound;
        };
        pools_half_way = std::ranges::count(base->network.legs, legs::Pooling::anywhere, &legs::Leg::pooling) > 0;
        of_legs = optimum(make_handover_relaxation(std::make_shared<const legs::LegModels>(base, StopToken()), false));
        of_rel = optimum(make_rel(transport));
        of_dpm = optimum(make_dpm(transport));
    }

    bool pools_half_way;
    double of_legs, of_rel, of_dpm;
};

TEST_CASE("without capacities and pooling half way, the legs have the DPM's optimum, and DPM-REL no more") {
    constexpr double slack = 1 + 1e-6;
    const testing::Seeds seeds(60);
    int stronger = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Problem problem = expand(random_instance(seed, RandomSize::tiny));
        const bool capacities = seed % 3 == 0;
        for (Node& node : problem.nodes)
            node.capacity = capacities ? node.capacity : Table<GroupId, double>(node.capacity.size(), infinity);
        for (Arc& arc : problem.arcs)
            arc.capacity = capacities ? arc.capacity : Table<GroupId, double>(arc.capacity.size(), infinity);
        const Optima optima(std::move(problem));
        CHECK(std::max(optima.of_legs, optima.of_rel) <= optima.of_dpm * slack);
        if (capacities || optima.pools_half_way) continue;
        CHECK(optima.of_legs * slack >= optima.of_dpm);
        stronger += optima.of_legs > optima.of_rel * 1.001 ? 1 : 0;
    }
    CHECK(stronger > 0);
}

TEST_CASE("a capacity that only two convoys together reach makes DPM-REL the stronger") {
    const Optima optima(expand(parse_instance(R"({"format": "muster/1", "name": "bridge", "horizon": 2,
        "nodes": [{"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal"}],
        "arcs": [{"id": "bridge", "from": "A", "to": "B", "mode": "road", "length": 1, "capacity": {"van": 1}},
                 {"id": "detour", "from": "A", "to": "B", "mode": "road", "length": 5}],
        "assets": [{"id": "van", "mode": "road", "location": "A", "carries": "cargo", "weight_cap": 1, "speed": 5, "loaded_cost": 1}],
        "components": [{"id": "one", "origin": "A", "destination": "B", "latest_arrival": 1, "items": [{"name": "box", "quantity": 1, "weight": 1}]},
                       {"id": "two", "origin": "A", "destination": "B", "latest_arrival": 1, "items": [{"name": "box", "quantity": 1, "weight": 1}]}]})")));
    CHECK(optima.of_legs == doctest::Approx(2));
    CHECK(optima.of_rel == doctest::Approx(6));
    CHECK(optima.of_dpm == doctest::Approx(6));
}

}  // namespace
}  // namespace muster
