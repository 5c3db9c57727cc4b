#pragma once

#include <span>
#include <string>
#include <vector>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/model.hpp"

namespace muster::dpm {

/// One side of a split. `value` is the last period of the lower side for a departure or an arrival, the pace of a
/// step, and the greatest value of the lower side for a count. The upper side of a step, visit or arc takes it.
struct Side {
    Subject subject;
    bool up = false;
    double value = 0;

    [[nodiscard]] Decision encode() const;
    static Side decode(const Decision& decision);
};

/// Whether it counts runs, stays or a draw, and so depends on the ways that idle vehicles take.
bool depends_on_ways(const Decision& decision);

/// Closes the links that the decision rules out.
void apply(const Decision& decision, const Routes& routes, Choices& choices);

/// The bounds that put choices and decisions into the model's LP. False if the model has no room for them.
bool bounds_for(const Model& model, const Choices& choices, std::span<const Decision> decisions,
                std::vector<Simplex::BoundChange>& bounds);

/// The decisions that take every step of a timetable.
std::vector<Decision> decisions_of(const Timetable& timetable);

std::string in_words(const Problem& problem, const Decision& decision);

/// What a candidate is about, with its reduced cost in the LP's units.
Meaning explain(const Model& model, const Choices& choices, std::span<const double> reduced_costs,
                const Candidate& candidate);

}  // namespace muster::dpm
