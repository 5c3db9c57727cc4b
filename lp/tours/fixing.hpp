#pragma once

#include "muster/lp/tours/tour_lp.hpp"
#include "muster/lp/tree_node/master.hpp"

namespace muster::tours {

using legs::Fixings;

/// Closes legs and narrows departure windows by reduced costs. A plan that starts a leg in some period costs at least
/// the LP's bound, and the reduced cost of the best route over that leg, and for each of its vehicles that of the best
/// tour over that leg and period.
Fixings fix_by_reduced_costs(const TourModel& model, const Domain& domain, const TourLp& lp, double cutoff);

}  // namespace muster::tours
