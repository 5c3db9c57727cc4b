#pragma once

#include <doctest/doctest.h>

#include <cstdlib>
#include <filesystem>
#include <string>

namespace muster::testing {

/// For what a test needs from outside the checkout: `if (lacks(...)) return;`. What is missing fails the test, unless
/// MUSTER_SKIP_MISSING is set.
inline bool lacks(bool present, const std::string& what, const std::string& debian_package) {
    if (present) return false;
    if (std::getenv("MUSTER_SKIP_MISSING") != nullptr) {
        MESSAGE("skipped, for want of ", what);
    } else {
        FAIL_CHECK("this test needs ", what, ": install ", debian_package, ", or set MUSTER_SKIP_MISSING=1");
    }
    return true;
}

inline bool is_on_path(const std::string& program) {
    return std::system(("command -v " + program + " >/dev/null").c_str()) == 0;
}

inline bool lacks_cbc() { return lacks(is_on_path("cbc"), "Cbc", "coinor-cbc"); }

/// The MPS files that come with CoinUtils.
inline const std::filesystem::path coin_samples = "/usr/share/coin/Data/Sample";

inline bool lacks_coin_samples() {
    return lacks(exists(coin_samples / "p0033.mps"), "the samples in " + coin_samples.string(),
                 "coinor-libcoinutils-dev");
}

}  // namespace muster::testing
