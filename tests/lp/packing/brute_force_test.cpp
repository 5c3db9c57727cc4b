#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/lp/packing/knapsack.hpp"
#include "muster/lp/packing/packed.hpp"
#include "muster/lp/packing/packing_cut.hpp"
#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::packing;

namespace {

/// Sizes are whole thirtieths of a vehicle, so that the brute force needs no tolerance and many loads just fit.
constexpr int parts_of_a_vehicle = 30;
using Parts = std::array<int, dimensions>;

std::vector<Stowage> random_stowage(Random& random, int items, int largest) {
    std::vector<Stowage> stowage(items);
    const int used = random.between(1, dimensions);
    for (Stowage& unit : stowage) {
        unit.allowed = random.chance(0.85);
        for (int d = 0; d < used && unit.allowed; ++d)
            unit.usage[d] = random.chance(0.15) ? 0 : random.between(1, largest) / double{parts_of_a_vehicle};
    }
    return stowage;
}

/// Returns whether the load still fits.
bool put(Parts& load, const Stowage& unit, double units) {
    for (int d = 0; d < dimensions; ++d)
        load[d] += static_cast<int>(std::lround(units * unit.usage[d] * parts_of_a_vehicle));
    return (unit.allowed || units <= 0) && std::ranges::max(load) <= parts_of_a_vehicle;
}

bool fits_one_vehicle(const std::vector<Stowage>& stowage, const std::vector<double>& units) {
    Parts load{};
    for (std::size_t item = 0; item < units.size(); ++item) {
        if (units[item] < 0 || units[item] != std::floor(units[item]) || !put(load, stowage[item], units[item]))
            return false;
    }
    return true;
}

struct KnapsackCase {
    std::vector<Stowage> stowage;
    std::vector<double> values, quantities;

    explicit KnapsackCase(Random random) : stowage(random_stowage(random, random.between(1, 8), 14)) {
        for (const Stowage& unit : stowage) {
            // Values that follow the sizes leave the bounds little to prune.
            values.push_back(random.chance(0.1) ? -1 : std::ranges::max(unit.usage) + 0.1 * random.fraction());
            quantities.push_back(random.between(0, 4));
        }
    }

    [[nodiscard]] double most_value(std::size_t item = 0, Parts load = {}) const {
        if (item == values.size()) return 0;
        double most = most_value(item + 1, load);
        for (int units = 1; units <= quantities[item] && put(load, stowage[item], 1); ++units)
            most = std::max(most, units * values[item] + most_value(item + 1, load));
        return most;
    }

    [[nodiscard]] BestBin solve(int patience) const {
        BestBin best = best_bin(stowage, values, quantities, patience);
        CHECK(fits_one_vehicle(stowage, best.units));
        CHECK(std::ranges::equal(best.units, quantities, std::less_equal{}));
        CHECK(best.value == doctest::Approx(std::inner_product(values.begin(), values.end(), best.units.begin(), 0.0)));
        return best;
    }
};

struct PackingCase {
    Cargo cargo;
    std::size_t sought = 0;
    std::vector<double> counts;

    explicit PackingCase(Random random) {
        const int items = random.between(1, 4);
        for (int item = 0; item < items; ++item) cargo.quantities.push_back(random.between(1, 3));
        for (int classes = random.between(1, 3); classes > 0; --classes) {
            cargo.stowage.push_back(random_stowage(random, items, 20));
            counts.push_back(random.between(0, 1));
        }
        sought = random.next() % counts.size();
    }

    /// Puts each unit into each vehicle in turn.
    [[nodiscard]] double fewest() const {
        std::vector<std::size_t> units;
        for (std::size_t item = 0; item < cargo.items(); ++item)
            units.insert(units.end(), static_cast<std::size_t>(cargo.quantities[item]), item);
        std::vector<std::pair<std::size_t, Parts>> vehicles;
        for (std::size_t k = 0; k < counts.size(); ++k) {
            if (k != sought && counts[k] > 0) vehicles.push_back({k, {}});
        }
        double best = infinity;
        const auto place = [&](const auto& self, std::size_t unit, double opened) -> void {
            if (opened >= best) return;
            if (unit == units.size()) return void(best = opened);
            const std::size_t known = vehicles.size();
            for (std::size_t index = 0; index <= known; ++index) {
                if (index == known) vehicles.push_back({sought, {}});
                const Parts before = vehicles[index].second;
                if (put(vehicles[index].second, cargo.stowage[vehicles[index].first][units[unit]], 1))
                    self(self, unit + 1, index == known ? opened + 1 : opened);
                vehicles[index].second = before;
            }
            vehicles.pop_back();
        };
        place(place, 0, 0);
        return best;
    }

    void check_fill(const Fill& fill, double most_sought) const {
        std::vector<double> left = cargo.quantities;
        for (std::size_t k = 0; k < counts.size(); ++k) {
            double vehicles = 0;
            for (const Bin& bin : fill.bins[k]) {
                CHECK(fits_one_vehicle(cargo.stowage[k], bin.units));
                vehicles += bin.count;
                for (std::size_t item = 0; item < left.size(); ++item) left[item] -= bin.count * bin.units[item];
            }
            CHECK(vehicles == fill.vehicles[k]);
            CHECK(vehicles <= (k == sought ? most_sought : counts[k]));
        }
        CHECK(left == std::vector<double>(left.size()));
    }
};

}  // namespace

TEST_CASE("the knapsack finds the most valuable load, and bounds it however little patience it has") {
    int cut_short = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const KnapsackCase knapsack{Random(seed)};
        const double most = knapsack.most_value();
        const BestBin patient = knapsack.solve(1'000'000);
        CHECK(patient.value == doctest::Approx(most).epsilon(1e-9));
        CHECK(patient.bound == doctest::Approx(most).epsilon(1e-9));
        const BestBin hasty = knapsack.solve(1);
        CHECK(hasty.bound >= most * (1 - 1e-12));
        cut_short += hasty.value < most - 1e-6 ? 1 : 0;
    }
    CHECK(cut_short >= 10);
}

TEST_CASE("bin completion decides every number of vehicles, a tick at a time") {
    int impossible = 0;
    int resumed = 0;
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const PackingCase packing{Random(seed)};
        const double fewest = packing.fewest();
        impossible += fewest == infinity ? 1 : 0;
        std::vector<double> counts = packing.counts;
        for (int vehicles = 0; vehicles <= std::min(fewest, 12.0); ++vehicles) {
            counts[packing.sought] = vehicles;
            BinCompletion search(packing.cargo, all_together(packing.cargo, counts));
            for (search.advance(1); !search.found() && !search.exhausted(); ++resumed) search.advance(1);
            CHECK(search.found() == (vehicles == fewest));
            if (search.found()) packing.check_fill(packed_fill(packing.cargo, search.bins()), fewest);
        }
    }
    CHECK(impossible >= 10);
    CHECK(resumed >= 100);
}

TEST_CASE("a packer's answer is right at every step, and is settled in the end") {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const PackingCase packing{Random(seed)};
        const double fewest = packing.fewest();
        const Question question{packing.cargo, packing.sought, packing.counts, 10};
        Packer packer(question, {});
        for (int step = 0; step < 10'000 && !packer.answer().settled(question); ++step) {
            packer.advance(1);
            CHECK(packer.answer().least <= fewest);
        }
        CHECK(packer.answer().least == fewest);
        if (fewest < infinity) packing.check_fill(packer.answer().fill.value(), fewest);
    }
}

TEST_CASE("local search alone gets from no packing to the best") {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        CAPTURE(seed);
        const PackingCase packing{Random(seed)};
        const Question question{packing.cargo, packing.sought, packing.counts, 0};
        Answer answer{packing.fewest()};
        Repacking(question, answer).advance(2000);
        CHECK(answer.found(question) == answer.least);
        if (answer.fill) packing.check_fill(*answer.fill, answer.least);
    }
}

TEST_CASE("a packing cut holds for every load of one vehicle, and cuts off the summed load") {
    int cuts = 0;
    for (std::uint64_t seed = 0; seed < 200; ++seed) {
        CAPTURE(seed);
        KnapsackCase knapsack{Random(seed)};
        for (Stowage& unit : knapsack.stowage) unit.allowed = true;
        const std::vector<double>& units = knapsack.quantities;
        const double vehicles = std::ranges::max(load_of(knapsack.stowage, units));
        std::int64_t ticks = 0;
        const auto sizes = violated_sizes({{knapsack.stowage}, units}, units, vehicles, {}, ticks);
        if (!sizes) continue;
        ++cuts;
        knapsack.values = *sizes;
        CHECK(knapsack.most_value() <= 1);
        CHECK(std::inner_product(units.begin(), units.end(), sizes->begin(), 0.0) > vehicles);
    }
    CHECK(cuts >= 50);
}
