#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/engine/search.hpp"
#include "muster/lp/mip/mip_relaxation.hpp"
#include "muster/lp/mip/rows.hpp"
#include "muster/support/random.hpp"
#include "random_runs.hpp"

namespace muster {
namespace {

/// A program that is written row by row.
struct RowWise {
    int column(double cost, double lower, double upper, bool integer = false) {
        program.integer.push_back(integer);
        return program.linear.add_column(cost, lower, upper, {});
    }

    SearchResult solve() {
        program.linear = mip::with_rows(program.linear, rows);
        program.column_names.resize(program.integer.size());
        program.row_names.resize(rows.size());
        SearchOptions options;
        options.gap = 1e-7;
        options.node_limit = 5000;
        return Search(make_mip(std::make_shared<const MixedProgram>(program)), options).run();
    }

    MixedProgram program;
    std::vector<SparseRow> rows;
};

/// Entries of many magnitudes, empty rows, twin columns and absent bounds, around a point that is feasible.
/// Unless it is `exact`, it is so only before the sides of the rows are rounded.
RowWise badly_scaled(Random& random, bool exact, std::vector<double>& point) {
    const double wild = random.fraction();
    const int widest = random.between(4, 8);
    const auto number = [&] {
        const double digit = random.between(1, 9) * (random.chance(0.5) ? 1.0 : -1.0);
        return random.chance(wild) ? digit * std::pow(10.0, random.between(-widest, widest + 1)) : digit;
    };
    RowWise lp;
    lp.rows.resize(random.between(1, 50));
    const int used_rows = random.between(1, std::min(20, static_cast<int>(lp.rows.size())));
    const double density = 0.1 + 0.3 * random.fraction();
    const double open = random.fraction();
    std::vector<Entry> entries;
    std::vector<double> activity(lp.rows.size());
    std::vector<double> rounding(lp.rows.size());
    for (int count = random.between(1, 30); count > 0; --count) {
        const double value = point.emplace_back(random.chance(0.4) ? 0 : random.between(0, 6));
        const double far = random.chance(0.2) ? std::pow(10.0, random.between(3, 12)) : random.between(0, 3);
        const double cost = random.chance(0.2) ? 0 : number();
        const double lower = random.chance(open / 2) ? -infinity : 0;
        const int column = lp.column(cost, lower, random.chance(open) ? infinity : value + far);
        if (!random.chance(0.1)) {
            entries.clear();
            for (int row = 0; row < used_rows; ++row) {
                if (random.chance(density)) entries.push_back({row, number()});
            }
        }
        for (const auto& [row, entry] : entries) {
            lp.rows[row].entries.push_back({column, entry});
            activity[row] += entry * value;
            rounding[row] += exact ? 1e-15 * std::abs(entry * value) : 0;
        }
    }
    for (std::size_t row = 0; row < lp.rows.size(); ++row) {
        const int kind = random.between(0, 4);
        lp.rows[row].lower =
            kind < 2 ? -infinity : activity[row] - rounding[row] - (kind == 2 ? 0 : random.between(0, 3));
        lp.rows[row].upper =
            kind == 4 ? infinity : activity[row] + rounding[row] + (kind == 2 ? 0 : random.between(0, 3));
    }
    return lp;
}

TEST_CASE("a badly scaled LP ends, and with no false claim") {
    const testing::Seeds seeds(2000);
    std::uint64_t undecided = 0;
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const bool exact = seed % 2 == 0;
        std::vector<double> point;
        RowWise lp = badly_scaled(random, exact, point);
        const SearchResult result = lp.solve();
        const double cost = objective_of(lp.program, point);
        CHECK(result.stop == StopReason::finished);
        CHECK(result.status != SearchStatus::infeasible);
        if (exact) CHECK(result.progress.bound <= cost + 1e-6 * std::max(1.0, std::abs(cost)));
        const bool unbounded = result.bound_source == unbounded_lp && result.incumbent;
        undecided += result.status == SearchStatus::optimal || unbounded ? 0 : 1;
    }
    MESSAGE(undecided, " of ", seeds.count, " LPs were left undecided");
    CHECK(undecided * 20 <= seeds.count);
}

TEST_CASE("jobs on one machine never overlap, however large the clock and the big M") {
    const testing::Seeds seeds(150);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const double epoch = std::array{0.0, 1.7e9, 1.7e12}.at(seed % 3);
        const double big_m = std::pow(10.0, random.between(5, 11));
        const int longest = random.chance(0.5) ? 3 : 900;
        RowWise mip;
        std::vector<std::pair<double, double>> jobs;  // Release and length.
        const int span = mip.column(1, 0, infinity);
        for (int count = random.between(2, 4); count > 0; --count) {
            const double release = random.between(0, longest);
            const double length = jobs.emplace_back(release, random.between(1, longest)).second;
            mip.rows.push_back({{{span, 1}, {mip.column(0, epoch + release, infinity), -1}}, length - epoch});
        }
        for (int one = 1; one <= std::ssize(jobs); ++one) {
            for (int other = 1; other < one; ++other) {
                const int first = mip.column(0, 0, 1, true);
                mip.rows.push_back({{{other, 1}, {one, -1}, {first, -big_m}}, jobs[one - 1].second - big_m});
                mip.rows.push_back({{{one, 1}, {other, -1}, {first, big_m}}, jobs[other - 1].second});
            }
        }
        std::ranges::sort(jobs);  // Taking them as they are released is optimal.
        double end = 0;
        for (const auto& [release, length] : jobs) end = std::max(end, release) + length;
        const SearchResult result = mip.solve();
        CHECK(result.status == SearchStatus::optimal);
        CHECK(std::abs(result.progress.objective - end) < 0.05);
    }
}

TEST_CASE("a plant that ships anything is paid for, however large the big M") {
    const testing::Seeds seeds(150);
    for (std::uint64_t seed = seeds.first; seed < seeds.end(); ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const double big_m = std::pow(10.0, random.between(5, 12));
        const int plants = random.between(1, 4);
        RowWise mip;
        mip.rows.resize(plants, {{}, -infinity, 0});
        for (SparseRow& row : mip.rows) row.entries.push_back({mip.column(random.between(10, 90), 0, 1, true), -big_m});
        std::vector<double> costs(1U << static_cast<unsigned>(plants));  // By the set of open plants.
        const auto is_open = [](std::size_t set, int plant) { return (set >> static_cast<unsigned>(plant) & 1U) != 0; };
        for (int customers = random.between(1, 4); customers > 0; --customers) {
            SparseRow demand{{}, random.between(1, 30) / 10.0};
            std::vector<double> cheapest(costs.size(), infinity);
            for (int plant = 0; plant < plants; ++plant) {
                const double price = random.between(1, 40);
                demand.entries.push_back(
                    mip.rows[plant].entries.emplace_back(Entry{mip.column(price, 0, infinity), 1}));
                for (std::size_t set = 0; set < costs.size(); ++set) {
                    if (is_open(set, plant)) cheapest[set] = std::min(cheapest[set], price * demand.lower);
                }
            }
            std::ranges::transform(costs, cheapest, costs.begin(), std::plus{});
            mip.rows.push_back(demand);
        }
        for (std::size_t set = 0; set < costs.size(); ++set) {
            for (int plant = 0; plant < plants; ++plant)
                costs[set] += is_open(set, plant) ? mip.program.linear.cost[plant] : 0;
        }
        const SearchResult result = mip.solve();
        CHECK(result.status == SearchStatus::optimal);
        CHECK(result.progress.objective == doctest::Approx(std::ranges::min(costs)).epsilon(1e-6));
    }
}

}  // namespace
}  // namespace muster
