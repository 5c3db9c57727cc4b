#pragma once

#include <cstdint>

namespace muster {

/// Combines two numbers into a well-spread third (the SplitMix64 finaliser). For seeds, keys and tie-breaks.
constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second) {
    std::uint64_t bits = first * 0xd1342543de82ef95ULL + (second + 1) * 0x9e3779b97f4a7c15ULL;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
}

/// Random numbers that are the same on every platform, which the standard distributions are not.
class Random {
public:
    explicit Random(std::uint64_t seed) : seed_(seed) {}

    std::uint64_t next() { return mix(seed_, drawn_++); }
    /// A whole number from `low` to `high`, both included.
    int between(int low, int high) {
        return low + static_cast<int>(next() % static_cast<std::uint64_t>(high - low + 1));
    }
    /// A number in [0, 1).
    double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }
    bool chance(double probability) { return fraction() < probability; }

private:
    std::uint64_t seed_;
    std::uint64_t drawn_ = 0;
};

}  // namespace muster
