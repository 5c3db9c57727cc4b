#include <doctest/doctest.h>

#include <cmath>

#include "muster/instances/generator.hpp"
#include "muster/instances/random_instance.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/grid/bound.hpp"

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
        if (bound.program() == nullptr) continue;
        Simplex lp(bound.program()->solver().written_out());
        const LpResult result = lp.solve({}, LpAlgorithm::presolved);
        if (result.status != LpStatus::optimal) continue;
        double value = 0;
        for (int column = 0; column < lp.program().columns(); ++column)
            value += lp.program().cost[column] * lp.values()[column];
        value *= bound.program()->unit() * base->network.transport->cost_unit;
        CHECK(bound.bound() <= value * (1 + 1e-6));
        CHECK(bound.bound() >= value * 0.995);
        ++compared;
    }
    CHECK(compared >= 25);
}

TEST_CASE("the grid gives the same bits with vectors of any width, however its work is cut up") {
    for (const Variant variant : {Variant{}, Variant{.share_all = true, .whole_vehicles = true}}) {
        const auto base = grid_base(generate(large_recipe(1)), variant);
        grid::GridBound whole(base, grid::available_kernels().front());
        const std::int64_t ticks = whole.advance(100'000, {});
        REQUIRE(whole.program()->objective() > 0);
        for (const grid::Kernels& kernels : grid::available_kernels()) {
            INFO(kernels.name);
            grid::GridBound sliced(base, kernels);
            for (std::int64_t spent = 0; spent < ticks;) spent += sliced.advance(1, {});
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
