#include "muster/report/plan/labels.hpp"

#include <doctest/doctest.h>

#include <cmath>

#include "muster/support/random.hpp"

TEST_CASE("labels in a crowd stay inside the picture and off each other") {
    muster::Random random(1);
    muster::report::Labels labels({300, 200});
    std::vector<muster::html::Point> centres;
    for (int count = 0; count < 100; ++count) {
        const auto centre = labels.place({300 * random.fraction(), 200 * random.fraction()}, {25, 8}, 10);
        if (!centre) continue;
        CHECK((centre->x >= 25 && centre->x <= 275 && centre->y >= 8 && centre->y <= 192));
        for (const auto other : centres)
            CHECK((std::abs(other.x - centre->x) >= 50 || std::abs(other.y - centre->y) >= 16));
        centres.push_back(*centre);
    }
    CHECK(centres.size() > 20);
}
