#include "muster/heuristics/strategies.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace muster::annealing {
namespace {

/// What is left of a record after one more run of any strategy.
constexpr double memory = 0.85;
/// A strategy whose runs end this far above the best plan gets a third of the weight of one that reaches it.
constexpr double tolerated_excess = 0.025;
constexpr double least_weight = 0.01, weight_of_coming_near = 0.5;

}  // namespace

void Strategies::add(Strategy::Kind kind, int caution) {
    if (std::ranges::none_of(all_,
                             [&](const Strategy& known) { return known.kind == kind && known.caution == caution; }))
        all_.push_back({kind, caution});
}

std::size_t Strategies::pick(Random& random) {
    auto chosen = std::ranges::find(all_, 0, &Strategy::started);
    if (chosen == all_.end()) {
        const auto rate = [](const Strategy& strategy) { return strategy.gain / (1 + strategy.ticks); };
        const double best_rate = rate(*std::ranges::max_element(all_, {}, rate));
        std::vector<double> sums;
        for (const Strategy& strategy : all_) {
            const double nearness = std::exp(-strategy.excess / tolerated_excess);
            const double weight =
                least_weight + nearness * (weight_of_coming_near + (best_rate > 0 ? rate(strategy) / best_rate : 0));
            sums.push_back((sums.empty() ? 0 : sums.back()) + weight);
        }
        chosen = all_.begin() + (std::ranges::lower_bound(sums, random.fraction() * sums.back()) - sums.begin());
    }
    ++chosen->started;
    return chosen - all_.begin();
}

void Strategies::record(std::size_t index, double excess, double gain, std::int64_t ticks) {
    Strategy& strategy = all_[index];
    strategy.excess = strategy.ticks == 0 ? excess : std::midpoint(strategy.excess, excess);
    // The others now end further from the best plan than they did.
    for (Strategy& other : all_) {
        if (&other != &strategy && other.kind != Strategy::Kind::neighbourhood && other.ticks > 0)
            other.excess += gain / 2;
        other.gain *= memory;
        other.excess *= 1 - least_weight;
    }
    strategy.gain += gain;
    strategy.ticks = memory * strategy.ticks + static_cast<double>(ticks);
}

}  // namespace muster::annealing
