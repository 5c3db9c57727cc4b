#pragma once

#include <span>
#include <vector>

#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model.hpp"
#include "muster/lp/dpm/packed_plan.hpp"
#include "muster/network/timetable.hpp"

namespace muster::dpm {

/// The splits of every kind that cut off these values of Y. Empty if Y is whole.
std::vector<Candidate> route_splits(const Model& model, std::span<const double> values);

/// The splits on the counts that are further than `tolerance` from whole, of the topics from `first` to `last`.
std::vector<Candidate> count_splits(const Model& model, std::span<const double> values, Topic first, Topic last,
                                    double tolerance);

/// Splits that lead away from a shortage: on the steps of its legs until those are certain, and then on its counts
/// that can still grow within the LP's `upper` bounds. If there is none, the tree node has no plan.
std::vector<Candidate> shortage_splits(const Model& model, const Choices& choices, const Shortage& shortage,
                                       std::span<const double> values, std::span<const double> upper);

/// Splits that need no LP solution: for each convoy that still has a choice, on one of its steps.
std::vector<Candidate> blind_splits(const Model& model, const Choices& choices);

/// For each convoy, the likeliest route that arrives when `quantile` of it has arrived. One quantile for all keeps
/// the precedences. Where Y is whole this is its timetable.
Timetable round_to_timetable(const Model& model, std::span<const double> values, double quantile);

}  // namespace muster::dpm
