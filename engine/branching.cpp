#include "muster/engine/branching.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "muster/support/numbers.hpp"

namespace muster {

std::vector<std::size_t> ranked_by_estimate(const NodeView& node) {
    std::vector<double> scores;
    for (const Candidate& candidate : node.candidates()) scores.push_back(node.product(node.estimate(candidate)));
    std::vector<std::size_t> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t index) { return std::pair(-scores[index], index); });
    return order;
}

std::size_t ScoringRule::choose(NodeView& node) const {
    const std::span<const Candidate> candidates = node.candidates();
    std::size_t best = 0;
    std::pair best_rank(-infinity, -infinity);
    for (std::size_t index = 0; index < candidates.size(); ++index) {
        const std::pair rank(tier(candidates[index]), score(candidates[index], node));
        if (rank > best_rank) {
            best = index;
            best_rank = rank;
        }
    }
    return best;
}

}  // namespace muster
