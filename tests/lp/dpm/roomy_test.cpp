#include <doctest/doctest.h>

#include "lp/dpm/fixtures.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/decisions.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Two trucks bring `first` to A. They take `one` and `two` on to P, and wait there with 15 t. The LP lends half a
/// truck from P to `late`, and sends the other half from the pool over `short`, which has room for less than one. So no
/// capacity is broken, and the only fractions are on empty runs. A whole truck must take `long`, which is not the
/// cheapest way: 3 trucks at 100, 200 for `first`, 4 for `one` and `two`, 40 on `long` and 1 for `late` make 545.
Instance half_a_truck() {
    return parse_instance(R"({"format": "muster/1", "name": "half-a-truck", "horizon": 8,
      "nodes": [{"id": "Z", "kind": "terminal"}, {"id": "A", "kind": "terminal"}, {"id": "B", "kind": "terminal"},
                {"id": "C", "kind": "terminal"}, {"id": "D", "kind": "terminal"}, {"id": "P", "kind": "parking"}],
      "arcs": [{"id": "short", "from": "Z", "to": "C", "mode": "road", "length": 20, "capacity": {"truck": 0.75},
                "per_asset": {"truck": {"time": 3}}},
               {"id": "long", "from": "Z", "to": "C", "mode": "road", "length": 40,
                "per_asset": {"truck": {"time": 3}}},
               {"id": "ZA", "from": "Z", "to": "A", "mode": "road", "length": 100},
               {"id": "AP", "from": "A", "to": "P", "mode": "road", "length": 1},
               {"id": "PB", "from": "P", "to": "B", "mode": "road", "length": 1},
               {"id": "PC", "from": "P", "to": "C", "mode": "road", "length": 1, "closed_to_items": ["box"]},
               {"id": "CD", "from": "C", "to": "D", "mode": "road", "length": 1},
               {"id": "DP", "from": "D", "to": "P", "mode": "road", "length": 1}],
      "assets": [{"id": "truck", "mode": "road", "location": "Z", "carries": "cargo", "weight_cap": 10, "speed": 100,
                  "fixed_cost": 100, "loaded_cost": 1, "empty_cost": 1, "shared": true}],
      "components": [
        {"id": "first", "origin": "Z", "destination": "A", "latest_arrival": 1,
         "items": [{"name": "box", "quantity": 20, "weight": 1}]},
        {"id": "one", "origin": "A", "destination": "B", "earliest_arrival": 6, "latest_arrival": 6,
         "items": [{"name": "box", "quantity": 7, "weight": 1}]},
        {"id": "two", "origin": "A", "destination": "B", "earliest_arrival": 6, "latest_arrival": 6,
         "items": [{"name": "box", "quantity": 8, "weight": 1}]},
        {"id": "late", "origin": "C", "destination": "D", "earliest_departure": 3, "latest_arrival": 4,
         "items": [{"name": "box", "quantity": 10, "weight": 1}]}]})");
}

/// `one` and `two` leave A in period 1, so that they wait at P.
Restriction leaving_at_once(const Transport& transport) {
    Restriction restriction = everything(transport);
    for (const int convoy : {1, 2}) {
        for (StopLimit& stop : restriction.convoys[ComponentId(convoy)].stops) stop.departure = {1, 1};
    }
    return restriction;
}

/// Searches a whole tree with random splits and without a cutoff, so that no plan from a heuristic can hide a part
/// that was lost.
struct BlindTree {
    const Relaxation& relaxation;
    Random random;
    double chance_to_shed;  ///< The engine drops warm starts when memory is short.
    int splits_of_empty_runs = 0;

    double least_leaf(const std::vector<Decision>& path = {}, std::shared_ptr<const WarmStart> warm_start = nullptr,
                      double bound = -infinity) {
        NodeRequest request;
        request.path = path;
        request.bound = bound;
        request.depth = static_cast<int>(path.size());
        if (!random.chance(chance_to_shed)) request.warm_start = std::move(warm_start);
        const NodeResult result = relaxation.bound(request)->result;
        if (result.outcome == Outcome::closed) return result.bound;
        REQUIRE(result.outcome == Outcome::split);
        const Candidate& split = result.candidates[random.next() % result.candidates.size()];
        splits_of_empty_runs += dpm::Side::decode(split.sides[0]).subject.topic == dpm::Topic::empty_run ? 1 : 0;
        double least = infinity;
        for (const Decision& side : split.sides) {
            std::vector<Decision> longer = path;
            longer.push_back(side);
            least = std::min(least, least_leaf(longer, result.warm_start, result.bound));
        }
        return least;
    }
};

}  // namespace

TEST_CASE("without capacities, the DPM's splits lose no plan that must take a detour") {
    const auto transport = transport_of(half_a_truck(), {.whole_vehicles = true});
    const auto exact = make_dpm(transport, leaving_at_once(*transport));
    REQUIRE(search_exactly(exact).progress.objective == doctest::Approx(545));
    const auto roomy = make_roomy_dpm(transport, leaving_at_once(*transport));
    NodeRequest root;
    // The root has not seen the capacity: the DPM sends the half truck the long way, for 10 more.
    CHECK(roomy->bound(root)->result.bound + 5 < exact->bound(root)->result.bound);
    int splits_of_empty_runs = 0;
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        CAPTURE(seed);
        BlindTree tree{*roomy, Random(seed), seed % 2 == 0 ? 0 : 0.5};
        CHECK(tree.least_leaf() == doctest::Approx(545));
        splits_of_empty_runs += tree.splits_of_empty_runs;
    }
    CHECK(splits_of_empty_runs > 0);
}

TEST_CASE("a split on a detour keeps its meaning when the warm start is dropped") {
    const auto transport = transport_of(half_a_truck(), {.whole_vehicles = true});
    const std::array on_long{dpm::Side{{dpm::Topic::empty_run, 0, 1, 0}, true, 0}.encode()};
    const auto roomy = make_roomy_dpm(transport, leaving_at_once(*transport));
    REQUIRE(roomy->describe(on_long[0]) == "at least 1 truck empty on long at 0");
    NodeRequest request;
    request.path = on_long;
    CHECK(roomy->bound(request)->result.bound <= 545 + 1e-6);
}

TEST_CASE("the DPM has one optimum, whether capacities enter at once or when needed") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        const auto transport =
            transport_of(random_instance(seed, RandomSize::tiny), {.share_all = seed % 2 == 0, .whole_vehicles = true});
        const double optimum = search_exactly(make_dpm(transport)).progress.objective;
        const double found = search_exactly(make_roomy_dpm(transport, everything(*transport))).progress.objective;
        CHECK((found == optimum || found == doctest::Approx(optimum).epsilon(1e-6)));
    }
}
