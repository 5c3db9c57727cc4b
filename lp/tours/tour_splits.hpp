#pragma once

#include <vector>

#include "muster/lp/tours/tour_lp.hpp"

namespace muster::tours {

/// Splits of a window that some of the solution's tours need early and others late. A side's distance is the worth of
/// the tours that it loses.
void add_window_splits(const TourModel& model, const Domain& domain, const TourLp& lp, const legs::Flows& flows,
                       std::vector<Candidate>& candidates);

}  // namespace muster::tours
