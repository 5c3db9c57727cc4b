#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "muster/engine/detail/tree_node.hpp"
#include "muster/engine/saved_search.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::detail {

inline SplitSide side_of(const Candidate& candidate, int side) {
    // A gain is divided by the distance.
    const auto distance = static_cast<float>(std::max(candidate.distance[side], tolerance::integer));
    return {candidate.key, distance, candidate.kind, static_cast<std::uint8_t>(side)};
}

/// The rise of the bound per unit of distance, for the splits of one relaxation. It is a ratio of sums, so a rise over
/// a tiny distance does not swamp the rest. A copy is cheap: it shares all but the latest changes.
class Pseudocosts {
public:
    Pseudocosts() = default;
    explicit Pseudocosts(std::vector<KeyedGains> saved);
    /// The first keys are those of the kinds.
    [[nodiscard]] std::vector<KeyedGains> saved() const;

    void record(const SplitSide& split, double gain);

    /// Of the split itself, drawn towards that of its kind while it has seldom been seen; or else of all splits.
    [[nodiscard]] double rate(const SplitSide& split) const;
    [[nodiscard]] std::int64_t observations(const SplitSide& split) const;
    [[nodiscard]] double overall_rate() const;

private:
    using Sorted = std::vector<KeyedGains>;

    [[nodiscard]] KeyedGains gains_of(const SplitSide& split) const;
    [[nodiscard]] Sorted all_keys() const;

    std::shared_ptr<const Sorted> settled_ = std::make_shared<Sorted>();
    Sorted recent_;  ///< These replace the settled ones.
    std::array<std::array<GainSum, 2>, static_cast<std::size_t>(SplitKind::sharing) + 1> by_kind_{};
    GainSum overall_;
};

}  // namespace muster::detail
