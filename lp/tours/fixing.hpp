#pragma once

#include <vector>

#include "muster/lp/tours/tour_lp.hpp"

namespace muster::tours {

/// What cannot be in a plan that is cheaper than a cutoff.
struct Fixings {
    std::vector<Decision> decisions;
    double least_bound = infinity;  ///< Of all that they rule out, in LP units.
    std::int64_t ticks = 0;
};

/// Closes legs and narrows departure windows by reduced costs. A plan that starts a leg in some period costs at least
/// the LP's bound, and the reduced cost of the best route over that leg, and for each of its vehicles that of the best
/// tour over that leg and period.
Fixings fix_by_reduced_costs(const TourModel& model, const Domain& domain, const TourLp& lp, double cutoff);

}  // namespace muster::tours
