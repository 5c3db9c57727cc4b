#include "muster/network/packing.hpp"

#include <doctest/doctest.h>

#include <algorithm>

#include "muster/support/random.hpp"

namespace muster {
namespace {

TEST_CASE("a packing holds every unit once, and overfills no vehicle") {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        CAPTURE(trial);
        std::vector<Stowage> stowage(random.between(1, 6));
        std::vector<double> quantities;
        for (Stowage& unit : stowage) {
            unit.allowed = true;
            for (double& part : unit.usage)
                part = random.chance(0.5) ? 1.0 / random.between(1, 12) : 0.3 * random.fraction();
            quantities.push_back(random.between(0, trial % 10 == 0 ? 1'000'000 : 30));
        }
        std::vector<double> packed(quantities.size());
        for (const Bin& bin : pack(stowage, quantities)) {
            Usage load{};
            for (std::size_t item = 0; item < stowage.size(); ++item) {
                packed[item] += bin.count * bin.units[item];
                for (int d = 0; d < dimensions; ++d) load[d] += bin.units[item] * stowage[item].usage[d];
            }
            CHECK(std::ranges::max(load) <= 1 + 1e-9);
        }
        CHECK(packed == quantities);
    }
}

}  // namespace
}  // namespace muster
