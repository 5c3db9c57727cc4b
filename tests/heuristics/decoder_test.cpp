#include "muster/heuristics/annealing/decoder.hpp"

#include <doctest/doctest.h>

#include "muster/heuristics/annealing/chain.hpp"
#include "muster/heuristics/annealing/construction.hpp"
#include "muster/heuristics/annealing/plan_of.hpp"
#include "muster/instances/generator.hpp"

namespace muster::annealing {
namespace {

Catalog catalog_of(const Recipe& recipe, Variant variant = {}) {
    const auto transport = std::make_shared<const Transport>(expand(generate(recipe), variant));
    return {std::make_shared<const legs::LegBase>(transport, Techniques{}, StopToken()), StopToken()};
}

Sequence first_jobs(const Catalog& catalog, Random& random) {
    std::int64_t ticks = 0;
    return construct(catalog, false, random, StopToken(), ticks);
}

Decoder::State decoded(const Catalog& catalog, const Sequence& jobs) {
    Decoder decoder(catalog);
    Decoder::State state = decoder.first_state();
    Decoder::Positions positions = decoder.first_positions();
    for (const Job& job : jobs) decoder.add(job, state, positions);
    return state;
}

TEST_CASE("jobs that were fitted under a ceiling cost the same without it") {
    int smaller = 0;
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        CAPTURE(seed);
        Recipe recipe = paper_recipe(1 + static_cast<int>(seed % 10));
        recipe.seed = seed;
        const Catalog catalog = catalog_of(recipe, {.whole_vehicles = seed % 8 == 0});
        Random random(seed);
        Sequence jobs = first_jobs(catalog, random);
        const Decoder::State before = decoded(catalog, jobs);
        Decoder::Ceiling ceiling{before.drawn, seed % 3 != 0};
        ceiling.vehicles.front() *= 0.8;

        Decoder decoder(catalog);
        Decoder::State state = decoder.first_state();
        Decoder::Positions positions = decoder.first_positions();
        for (Job& job : jobs) {
            job.start = 0;
            decoder.add(job, ceiling, state, positions);
            if (seed % 8 == 0) CHECK(job.mix == 0);
        }
        CHECK(decoded(catalog, jobs).score.cost == doctest::Approx(state.score.cost));
        smaller += state.drawn.front() < before.drawn.front() - 1e-6 ? 1 : 0;
    }
    CHECK(smaller >= 5);
}

TEST_CASE("vehicles that fill more than half a node get notice") {
    LegOption leg;
    leg.tail_room = {8, infinity};
    // As 6 leave, 2 can still arrive. The other 4 come one period sooner, and count twice in it.
    CHECK(leg.notice(0, 6) == 1);
    CHECK(leg.notice(0, 4) == 0);
    CHECK(leg.notice(0, 6.5) == 2);
    CHECK(leg.notice(1, 1e6) == 0);
}

TEST_CASE("short runs of annealing come near an optimum of eight convoys, and their estimate is their plan's cost") {
    constexpr double optimum = 3'786'990;  // As the search proves.
    const Catalog catalog = catalog_of(hard_recipe(4));
    double best = infinity;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
        Random random(seed);
        const Cooling cooling{100'000, 0.15, 0.003, 3};
        const auto chain = make_decoding_chain(catalog, first_jobs(catalog, random), false, cooling, seed);
        chain->advance(cooling.ticks, StopToken());
        Work work;
        const std::optional<Solution> plan = plan_of(catalog, chain->best, "annealing", work);
        if (!plan) continue;
        CHECK(plan->objective == doctest::Approx(chain->best_cost * catalog.transport().cost_unit).epsilon(0.01));
        best = std::min(best, plan->objective);
    }
    CHECK(best >= optimum * (1 - 1e-4));
    CHECK(best <= optimum * 1.03);
}

}  // namespace
}  // namespace muster::annealing
