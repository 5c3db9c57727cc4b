#include "muster/bench/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "muster/support/numbers.hpp"

namespace muster::bench {
namespace {

/// The exact distribution costs about n^3 steps, and by this size the approximation is as good.
constexpr std::size_t largest_exact_sample = 200;

/// Twice the rank of each of the sorted differences, so that the mean rank of a tie is whole too.
std::vector<std::size_t> doubled_ranks(const std::vector<double>& sorted) {
    std::vector<std::size_t> ranks;
    while (ranks.size() < sorted.size()) {
        const std::size_t first = ranks.size();
        std::size_t end = first + 1;
        while (end < sorted.size() && std::abs(sorted[end]) == std::abs(sorted[first])) ++end;
        ranks.resize(end, first + 1 + end);
    }
    return ranks;
}

/// The chance that the ranks which a fair coin picks sum to at most `sum`.
double exact_tail(const std::vector<std::size_t>& ranks, std::size_t sum) {
    std::vector<double> chance(sum + 1, 0.0);
    chance[0] = 1;
    for (const std::size_t rank : ranks) {
        for (std::size_t total = sum + 1; total-- > 0;) {
            chance[total] = (chance[total] + (total >= rank ? chance[total - rank] : 0)) / 2;
        }
    }
    return std::accumulate(chance.begin(), chance.end(), 0.0);
}

double normal_tail(const std::vector<std::size_t>& ranks, std::size_t sum) {
    double mean = 0, variance = 0;
    for (const std::size_t rank : ranks) {
        mean += static_cast<double>(rank) / 2;
        variance += static_cast<double>(rank * rank) / 4;
    }
    return std::erfc((mean - static_cast<double>(sum)) / std::sqrt(2 * variance)) / 2;
}

}  // namespace

double mean(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double shifted_geometric_mean(std::span<const double> values, double shift) {
    if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
    // Equal values must give exactly that value, or two configurations that always time out would not tie.
    if (std::ranges::all_of(values, [&](double value) { return value == values[0]; })) return values[0];
    double logs = 0;
    for (const double value : values) logs += std::log(value + shift);
    return std::exp(logs / static_cast<double>(values.size())) - shift;
}

double primal_dual_gap(const Plan::Progress& point) {
    if (!point.objective || !point.bound) return 1;
    const double objective = *point.objective, bound = *point.bound;
    if (objective == bound) return 0;
    if (objective * bound < 0) return 1;
    return std::abs(objective - bound) / std::max(std::abs(objective), std::abs(bound));
}

double primal_dual_integral(std::span<const Plan::Progress> trajectory, double seconds) {
    double integral = 0, since = 0, gap = 1;
    for (const Plan::Progress& point : trajectory) {
        const double until = std::clamp(point.seconds, since, seconds);
        integral += gap * (until - since);
        since = until;
        gap = primal_dual_gap(point);
    }
    return integral + gap * (seconds - since);
}

SignedRankTest signed_rank_test(std::span<const double> differences) {
    std::vector<double> sorted(differences.begin(), differences.end());
    std::erase(sorted, 0.0);
    std::ranges::sort(sorted, {}, [](double difference) { return std::abs(difference); });
    const std::vector<std::size_t> ranks = doubled_ranks(sorted);

    SignedRankTest test;
    for (std::size_t index = 0; index < sorted.size(); ++index) {
        ++(sorted[index] > 0 ? test.positive : test.negative);
        (sorted[index] > 0 ? test.positive_ranks : test.negative_ranks) += static_cast<double>(ranks[index]) / 2;
    }
    const auto smaller = static_cast<std::size_t>(2 * std::min(test.positive_ranks, test.negative_ranks));
    test.exact = sorted.size() <= largest_exact_sample;
    test.p_value = std::min(1.0, 2 * (test.exact ? exact_tail(ranks, smaller) : normal_tail(ranks, smaller)));
    return test;
}

std::vector<double> holm_adjusted(std::span<const double> p_values) {
    std::vector<std::size_t> order(p_values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t index) { return p_values[index]; });
    std::vector<double> adjusted(p_values.size());
    double highest = 0;
    auto left = static_cast<double>(order.size());
    for (const std::size_t index : order) {
        highest = std::max(highest, std::min(1.0, left * p_values[index]));
        adjusted[index] = highest;
        left -= 1;
    }
    return adjusted;
}

std::vector<std::vector<ProfileStep>> performance_profiles(const std::vector<std::vector<double>>& costs) {
    std::vector<std::vector<ProfileStep>> profiles;
    for (const std::vector<double>& own : costs) {
        std::vector<double> ratios;
        for (std::size_t problem = 0; problem < own.size(); ++problem) {
            double best = infinity;
            for (const std::vector<double>& other : costs) best = std::min(best, other[problem]);
            if (own[problem] < infinity) ratios.push_back(own[problem] / best);
        }
        std::ranges::sort(ratios);
        std::vector<ProfileStep>& steps = profiles.emplace_back(1);
        for (std::size_t index = 0; index < ratios.size(); ++index) {
            if (ratios[index] > steps.back().ratio) steps.push_back({.ratio = ratios[index]});
            steps.back().share = static_cast<double>(index + 1) / static_cast<double>(own.size());
        }
    }
    return profiles;
}

}  // namespace muster::bench
