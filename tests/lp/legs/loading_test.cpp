#include "muster/lp/legs/loading.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <numeric>

#include "muster/lp/clp/simplex.hpp"
#include "muster/support/random.hpp"

using namespace muster;
using namespace muster::legs;

namespace {

std::vector<VehicleClass> random_classes(Random& random) {
    std::vector<VehicleClass> classes(random.between(1, 5));
    const int items = random.between(1, 5);
    for (int item = 0; item < items; ++item) {
        const int sure = random.between(0, static_cast<int>(classes.size()) - 1);
        for (int k = 0; k < std::ssize(classes); ++k) {
            Stowage& stowage = classes[k].items.emplace_back();
            stowage.allowed = k == sure || random.chance(0.7);
            for (int d = 0; d < 3 && stowage.allowed; ++d) stowage.usage[d] = random.between(d == 0 ? 1 : 0, 6);
        }
    }
    return classes;
}

/// Rule 8 written out in full, with no pattern and no dimension left out.
double cheapest_loading(const std::vector<VehicleClass>& classes, const std::vector<double>& prices) {
    LinearProgram program;
    const int items = static_cast<int>(classes.front().items.size());
    for (int item = 0; item < items; ++item) program.add_row(1, 1);
    for (std::size_t k = 0; k < classes.size(); ++k) {
        std::vector<Entry> room(dimensions);
        for (Entry& entry : room) entry = {program.add_row(-infinity, 0), -1};
        program.add_column(prices[k], 0, 100, room);
        for (int item = 0; item < items; ++item) {
            std::vector<Entry> entries{{item, 1}};
            for (int d = 0; d < dimensions; ++d) entries.push_back({room[d].index, classes[k].items[item].usage[d]});
            if (classes[k].items[item].allowed) program.add_column(0, 0, 1, entries);
        }
    }
    return Simplex(program).solve({}).bound;
}

}  // namespace

TEST_CASE("at any prices, some corner pattern is as cheap as the best loading") {
    for (int seed = 0; seed < 60; ++seed) {
        CAPTURE(seed);
        Random random(seed);
        const std::vector<VehicleClass> classes = random_classes(random);
        const std::vector<Pattern> patterns = corner_patterns(classes, {});
        // With more classes there can be too many corners to list, and the model then has a row for each item.
        if (classes.size() > 3 && patterns.empty()) continue;
        for (int trial = 0; trial < 5; ++trial) {
            std::vector<double> prices(classes.size());
            for (double& price : prices) price = random.between(0, 20);
            double least = infinity;
            for (const Pattern& pattern : patterns) {
                least =
                    std::min(least, std::inner_product(prices.begin(), prices.end(), pattern.vehicles.begin(), 0.0));
            }
            CHECK(least == doctest::Approx(cheapest_loading(classes, prices)).epsilon(1e-7));
        }
    }
}

TEST_CASE("a dimension that another always exceeds cannot bind") {
    const std::vector<Usage> loads{{2, 1, 2, 0}, {1, 3, 1, 0}};
    CHECK(binding_dimensions(loads) == std::vector{0, 1});
}
