#include <doctest/doctest.h>

#include <cmath>

#include "muster/instances/generator.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/grid/dive.hpp"
#include "muster/lp/grid/tree/splits.hpp"

using namespace muster;

namespace {

std::shared_ptr<const legs::LegBase> grid_base(const Instance& instance, Variant variant, Tuner::Changes changes = {}) {
    Techniques techniques;
    techniques.tuner = Tuner(std::move(changes));
    return std::make_shared<const legs::LegBase>(std::make_shared<const Transport>(expand(instance, variant)),
                                                 techniques, StopToken{});
}

double grid_bound_after(std::int64_t ticks, const std::shared_ptr<const legs::LegBase>& base) {
    grid::GridBound bound(base);
    bound.advance(ticks, {});
    return bound.bound();
}

/// The value that CLP finds for the LP as it stands, in money. Empty if there is none.
std::optional<double> simplex_value(const grid::GridBound& bound) {
    if (bound.program() == nullptr) return std::nullopt;
    Simplex lp(bound.program()->lp().written_out());
    if (lp.solve({}, LpAlgorithm::presolved).status != LpStatus::optimal) return std::nullopt;
    double value = 0;
    for (int column = 0; column < lp.program().columns(); ++column)
        value += lp.program().cost[column] * lp.values()[column];
    return value * bound.program()->unit() * bound.base()->network.transport->cost_unit;
}

}  // namespace

TEST_CASE("the grid's bound comes up to the value that CLP finds for its LP, and stays below it") {
    int compared = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        INFO("seed ", seed);
        const auto base =
            grid_base(random_instance(seed, RandomSize::small),
                      {.share_all = seed % 3 == 0, .whole_vehicles = seed % 2 == 0}, {{"grid.gap", 1e-5}});
        grid::GridBound bound(base);
        bound.advance(100'000, {});
        const std::optional<double> value = simplex_value(bound);
        if (!value) continue;
        CHECK(bound.bound() <= *value * (1 + 1e-6));
        CHECK(bound.bound() >= *value * 0.995);
        ++compared;
    }
    CHECK(compared >= 25);
}

TEST_CASE("the same holds below splits of draws, services and routes") {
    int compared = 0;
    int near = 0;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        INFO("seed ", seed);
        grid::GridBound bound(grid_base(random_instance(seed, RandomSize::small),
                                        {.share_all = true, .whole_vehicles = true}, {{"grid.gap", 1e-4}}));
        bound.advance(30'000, {});
        for (std::size_t depth = 0; depth < 3 && bound.program() != nullptr && bound.bound() < infinity; ++depth) {
            bound.finish_round(no_work_limit, {});
            const std::vector<Candidate> splits = grid::excluding_splits(bound, grid::uses_of(bound), {});
            if (splits.empty()) break;
            bound.restrict_to({&splits.back().sides[(seed >> depth) % 2], 1});
            bound.advance(30'000, {});
            const std::optional<double> value = simplex_value(bound);
            if (!value) break;
            CHECK(bound.bound() <= *value * (1 + 1e-6));
            near += bound.bound() >= *value * 0.995 ? 1 : 0;
            ++compared;
        }
    }
    CHECK(compared >= 15);
    CHECK(near >= 0.8 * compared);
}

TEST_CASE("a dive gives each convoy a trip within its window") {
    const auto base = grid_base(generate(large_recipe(1)), {});
    const Problem& problem = base->network.problem();
    grid::GridBound bound(base);
    bound.advance(50'000, {});
    bound.finish_round(no_work_limit, {});
    grid::Dive dive(bound, Table<AssetId, double>(problem.assets.size(), 1), 0, 0);
    dive.advance(no_work_limit, {}, {});
    const grid::Sketch sketch = dive.sketch().value();
    for (const ComponentId id : problem.components.ids()) {
        const Component& convoy = problem.components[id];
        NodeId at = convoy.origin;
        Period time = convoy.earliest_departure;
        for (const Step& step : sketch.timetable[id]) {
            CHECK(problem.arcs[step.arc].from == at);
            CHECK(step.depart >= time);
            at = problem.arcs[step.arc].to;
            time = step.depart + step.pace;
        }
        CHECK(at == convoy.destination);
        CHECK(time >= convoy.earliest_arrival);
        CHECK(time <= convoy.latest_arrival);
        CHECK(std::ranges::max(sketch.vehicles[id], {}, &grid::Sketch::Vehicles::count).count > 0);
    }
}

TEST_CASE("the grid gives the same bits with vectors of any width, however its work is cut up or ordered") {
    const grid::InParallel backwards = [](std::size_t count, const std::function<void(std::size_t)>& task) {
        while (count > 0) task(--count);
    };
    for (const Variant variant : {Variant{}, Variant{.share_all = true, .whole_vehicles = true}}) {
        const auto base = grid_base(generate(large_recipe(1)), variant, {{"pdhg.part-chunks", 500}});
        grid::GridBound whole(base, grid::available_kernels().front());
        const std::int64_t ticks = whole.advance(100'000, {});
        REQUIRE(whole.program()->objective() > 0);
        for (const grid::Kernels& kernels : grid::available_kernels()) {
            INFO(kernels.name);
            grid::GridBound sliced(base, kernels);
            for (std::int64_t spent = 0; spent < ticks;) spent += sliced.advance(1, {}, backwards);
            CHECK(sliced.bound() == whole.bound());
            CHECK(sliced.program()->objective() == whole.program()->objective());
        }
    }
}

TEST_CASE("a grid that is too large gives the bound of the loaded runs alone") {
    const Instance instance = generate(paper_recipe(1));
    grid::GridBound small(grid_base(instance, {}, {{"grid.most-cells", 10}}));
    small.advance(1, {});
    CHECK(small.finished());
    CHECK(small.program() == nullptr);
    CHECK(small.bound() > 0);
    CHECK(small.bound() < grid_bound_after(100'000, grid_base(instance, {})));
}
