#pragma once

#include <cstdint>
#include <cstdlib>
#include <string>

namespace muster::testing {

/// The seeds of a random test. MUSTER_RANDOM_COUNT makes a long run of it, and MUSTER_RANDOM_FIRST picks the first.
struct Seeds {
    explicit Seeds(std::uint64_t usual) : count(setting("MUSTER_RANDOM_COUNT", usual)) {}

    [[nodiscard]] std::uint64_t end() const { return first + count; }

    std::uint64_t first = setting("MUSTER_RANDOM_FIRST", 0);
    std::uint64_t count;
    /// Each planted instance gets one method, drawn at random, so that a long run sees more instances.
    bool one_way = setting("MUSTER_RANDOM_ONE_WAY", 0) != 0;

private:
    static std::uint64_t setting(const char* name, std::uint64_t otherwise) {
        const char* text = std::getenv(name);
        return text != nullptr ? std::stoull(text) : otherwise;
    }
};

}  // namespace muster::testing
