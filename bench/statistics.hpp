#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "muster/plan/plan.hpp"

namespace muster::bench {

/// Not a number if there are no values.
double mean(std::span<const double> values);

/// exp(mean(log(value + shift))) - shift. Not a number if there are no values.
double shifted_geometric_mean(std::span<const double> values, double shift);

/// |objective - bound| / max(|objective|, |bound|); 1 while either is missing or their signs differ.
double primal_dual_gap(const Plan::Progress& point);

/// The integral of that gap over `seconds` (Berthold, Operations Research Letters 41, 2013).
double primal_dual_integral(std::span<const Plan::Progress> trajectory, double seconds);

struct SignedRankTest {
    std::size_t positive = 0, negative = 0;  ///< How many differences have each sign.
    double positive_ranks = 0, negative_ranks = 0;
    double p_value = 1;  ///< Two-sided.
    bool exact = true;
};

/// Wilcoxon's signed-rank test. Zeros are dropped and ties share their mean rank. Up to 200 differences the p-value is
/// exact, ties included; above that it comes from the normal approximation with the correction for ties.
SignedRankTest signed_rank_test(std::span<const double> differences);

/// Holm's correction for testing several hypotheses at once, in the order given.
std::vector<double> holm_adjusted(std::span<const double> p_values);

struct ProfileStep {
    double ratio = 1, share = 0;
};

/// The performance profiles of Dolan and Moré (Mathematical Programming 91, 2002). `costs[solver][problem]` is
/// positive, and infinite where the problem was not solved. Each profile starts at the ratio 1.
std::vector<std::vector<ProfileStep>> performance_profiles(const std::vector<std::vector<double>>& costs);

}  // namespace muster::bench
