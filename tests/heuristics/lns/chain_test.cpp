#include "heuristics/boards.hpp"
#include "muster/instances/generator.hpp"

namespace muster::lns {
namespace {

TEST_CASE("short runs of annealing come near an optimum of eight convoys, and their estimate is their plan's cost") {
    constexpr double optimum = 3'786'990;  // As the search proves.
    double best = infinity;
    // About one run in four ends in the optimum's valley.
    for (std::uint64_t seed = 0; seed < 20 && (seed < 4 || best > optimum * 1.03); ++seed) {
        Workbench bench(generate(hard_recipe(4)), {}, seed);
        bench.anneal(100'000);
        const double estimate = bench.board.score().cost() * bench.catalog.transport().cost_unit;
        if (bench.cost() < infinity) CHECK(bench.cost() == doctest::Approx(estimate).epsilon(0.01));
        best = std::min(best, bench.cost());
    }
    CHECK(best >= optimum * (1 - 1e-4));
    CHECK(best <= optimum * 1.03);
}

TEST_CASE("the picker gives most of the work to the neighbourhood and size that gain, and some to each other") {
    MovePicker picker{MoveTuning{}};
    Random random(0);
    int favoured = 0;
    for (int move = 0; move < 20'000; ++move) {
        const auto [neighbourhood, size] = picker.pick(random);
        const bool gains = neighbourhood == 1 && size == 3;
        favoured += gains ? 1 : 0;
        picker.record(gains, gains ? 1 : 0, 10'000);
    }
    CHECK(favoured > 15'000);
    for (const MoveTally& tally : picker.tallies) CHECK(tally.tried > 100);
}

}  // namespace
}  // namespace muster::lns
