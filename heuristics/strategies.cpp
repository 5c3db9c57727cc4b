#include "muster/heuristics/strategies.hpp"

#include <algorithm>
#include <cmath>

namespace muster::annealing {
namespace {

/// What is left of a record after one more run of any strategy.
constexpr double memory = 0.85;
/// A strategy whose runs end this far above the best plan gets a third of the weight of one that reaches it.
constexpr double tolerated_excess = 0.025;
constexpr double least_weight = 0.01, weight_of_coming_near = 0.5;
/// Only the best run of a strategy matters in the end, and those of `timed` vary the most.
constexpr double weight_of_a_good_run = 0.9, weight_of_a_bad_run = 0.15, weight_of_annealing = 4;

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
            sums.push_back((sums.empty() ? 0 : sums.back()) +
                           weight * (strategy.kind == Strategy::Kind::timed ? weight_of_annealing : 1));
        }
        chosen = all_.begin() + (std::ranges::lower_bound(sums, random.fraction() * sums.back()) - sums.begin());
    }
    ++chosen->started;
    return chosen - all_.begin();
}

void Strategies::record(std::size_t index, double excess, double gain, std::int64_t ticks) {
    Strategy& strategy = all_[index];
    if (strategy.kind == Strategy::Kind::neighbourhood) {
        // It never ends above the best plan, and so loses weight until that has a marked gain.
        strategy.excess += tolerated_excess;
    } else {
        const double weight = excess < strategy.excess ? weight_of_a_good_run : weight_of_a_bad_run;
        strategy.excess = strategy.ticks == 0 ? excess : std::lerp(strategy.excess, excess, weight);
    }
    // The others now end further from the best plan than they did.
    for (Strategy& other : all_) {
        if (&other != &strategy && other.kind != Strategy::Kind::neighbourhood && other.ticks > 0)
            other.excess += gain / 2;
        if (gain > marked_gain && other.kind == Strategy::Kind::neighbourhood) other.excess = 0;
        other.gain *= memory;
        other.excess *= 1 - least_weight;
    }
    strategy.gain += gain;
    strategy.ticks = memory * strategy.ticks + static_cast<double>(ticks);
}

}  // namespace muster::annealing
