#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <unordered_map>

#include "muster/engine/detail/tree_node.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::detail {

inline SplitSide side_of(const Candidate& candidate, int side) {
    // A gain is divided by the distance.
    const auto distance = static_cast<float>(std::max(candidate.distance[side], tolerance::integer));
    return {candidate.key, distance, candidate.kind, static_cast<std::uint8_t>(side)};
}

/// The rise of the bound per unit of distance, for the splits of one relaxation. It is a ratio of sums, so a rise over
/// a tiny distance does not swamp the rest.
class Pseudocosts {
public:
    void record(const SplitSide& split, double gain) {
        // Keys of time windows and orders are short-lived. Starting again bounds the memory that they take.
        constexpr std::size_t most_keys = 1U << 19U;
        if (by_key_.size() >= most_keys) by_key_.clear();
        gain = std::max(gain, 0.0);
        by_key_[key_of(split)][split.side].add(gain, split.distance);
        by_kind_[static_cast<std::size_t>(split.kind)][split.side].add(gain, split.distance);
        overall_.add(gain, split.distance);
    }

    /// Of the split itself, drawn towards that of its kind while it has seldom been seen; or else of all splits.
    [[nodiscard]] double rate(const SplitSide& split) const {
        const Mean own = mean_of(split);
        const Mean& kind = by_kind_[static_cast<std::size_t>(split.kind)][split.side];
        if (kind.count == 0) return overall_.value();
        constexpr double weight_of_kind = 4;  // In observations.
        const double prior = weight_of_kind * kind.distance / static_cast<double>(kind.count);
        return (own.gain + prior * kind.value()) / (own.distance + prior);
    }
    [[nodiscard]] std::int64_t observations(const SplitSide& split) const { return mean_of(split).count; }
    [[nodiscard]] double overall_rate() const { return overall_.value(); }

private:
    struct Mean {
        double gain = 0, distance = 0;
        std::int64_t count = 0;

        void add(double rise, double moved) {
            gain += rise;
            distance += moved;
            ++count;
        }
        [[nodiscard]] double value() const { return count > 0 ? gain / distance : 0; }
    };

    static std::uint64_t key_of(const SplitSide& split) {
        return mix(split.key, static_cast<std::uint64_t>(split.kind));
    }
    [[nodiscard]] Mean mean_of(const SplitSide& split) const {
        const auto entry = by_key_.find(key_of(split));
        return entry == by_key_.end() ? Mean{} : entry->second[split.side];
    }

    std::unordered_map<std::uint64_t, std::array<Mean, 2>> by_key_;
    std::array<std::array<Mean, 2>, static_cast<std::size_t>(SplitKind::sharing) + 1> by_kind_{};
    Mean overall_;
};

}  // namespace muster::detail
