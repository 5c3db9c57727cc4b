#include "heuristics/boards.hpp"
#include "muster/instances/generator.hpp"
#include "muster/lp/clp/simplex.hpp"

namespace muster::lns {
namespace {

constexpr double shortage_cost = 1e5;

/// The same problem as a transportation LP, with a column for each pair of jobs.
double least_cost_by_clp(const Catalog& catalog, const Fleet& fleet, std::span<const Demand> needs,
                         std::span<const Demand> frees) {
    LinearProgram program;
    for (const Demand& need : needs) program.add_row(need.vehicles, need.vehicles);
    const auto add_source = [&](double vehicles, const auto& cost_to) {
        const int row = program.add_row(-infinity, vehicles);
        for (int job = 0; job < std::ssize(needs); ++job) {
            if (const double cost = cost_to(needs[job]); cost < infinity)
                program.add_column(cost, 0, infinity, std::array{Entry{job, 1}, Entry{row, 1}});
        }
    };
    for (const Demand& free : frees) {
        add_source(free.vehicles, [&](const Demand& need) {
            const Period time = need.time - free.time;
            return fleet.reach(free.place, need.place).time <= time ? fleet.cost(free.place, need.place, time)
                                                                    : infinity;
        });
    }
    for (const Pool& pool : fleet.pools) {
        add_source(pool.count, [&](const Demand& need) {
            // A vehicle may come for an earlier departure and wait, which earns it more rebate.
            double least = infinity;
            for (const auto& [place, time, vehicles] : needs) {
                if (place == need.place && time <= need.time && pool.earliest[place] <= time)
                    least = std::min(least, catalog.draw_cost(pool, place, time));
            }
            return least;
        });
    }
    add_source(1e6, [](const Demand&) { return shortage_cost; });
    const LpResult result = Simplex(std::move(program)).solve({});
    REQUIRE(result.status == LpStatus::optimal);
    return result.bound;
}

TEST_CASE("a fleet's flow costs what the transportation LP does, and its links serve each job") {
    const Workbench bench(generate(hard_recipe(5)), {});
    const Catalog& catalog = bench.catalog;
    int shortages = 0;
    for (std::uint64_t seed = 0; seed < 100; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const Fleet& fleet = catalog.fleets[seed % 2];
        std::vector<Demand> needs;
        std::vector<Demand> frees;
        for (int jobs = random.between(1, 25); jobs > 0; --jobs) {
            const int last = static_cast<int>(catalog.places.size()) - 1;
            const double vehicles = random.between(1, 12) - (seed % 3 == 0 ? random.fraction() : 0);
            needs.push_back({random.between(0, last), random.between(15, 80), vehicles});
            frees.push_back({random.between(0, last), needs.back().time + random.between(1, 15), vehicles});
        }
        const FleetFlow flow(catalog, fleet, needs, frees, shortage_cost);
        CHECK(flow.cost() == doctest::Approx(least_cost_by_clp(catalog, fleet, needs, frees)).epsilon(1e-7));
        shortages += flow.missing() > 0 ? 1 : 0;

        std::vector<double> brought(needs.size());
        std::vector<double> taken_on(needs.size());
        for (const auto& [pool, from, to, count] : flow.links()) {
            if (to != FleetFlow::no_job) brought[to] += count;
            if (from != FleetFlow::no_job) taken_on[from] += count;
            if (from != FleetFlow::no_job && to != FleetFlow::no_job)
                CHECK(frees[from].time + fleet.reach(frees[from].place, needs[to].place).time <= needs[to].time);
        }
        for (std::size_t job = 0; job < needs.size(); ++job) {
            CHECK(brought[job] == doctest::Approx(needs[job].vehicles));
            CHECK(taken_on[job] == doctest::Approx(needs[job].vehicles));
        }
    }
    CHECK(shortages > 5);
    CHECK(shortages < 95);
}

}  // namespace
}  // namespace muster::lns
