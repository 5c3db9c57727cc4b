#pragma once

#include <array>
#include <string_view>

#include "muster/plan/plan.hpp"

namespace muster {

/// What is minimised. The last two, from Akgün's thesis (2005), put the worst delay of any component before the cost.
enum class Objective {
    cost,
    tardiness,  ///< The delay counts from `latest_arrival`, which no longer binds.
    lateness,   ///< The delay counts from `earliest_arrival`.
};

/// In the order of the enumerators.
inline constexpr std::array objective_keywords{"cost", "tardiness", "lateness"};

inline std::string_view to_string(Objective objective) {
    return objective_keywords.at(static_cast<std::size_t>(objective));
}

/// Throws InputError for a word that is none of the keywords.
Objective objective_named(std::string_view keyword);
/// The one that a plan was made for.
Objective objective_of(const Plan::Options& options);

/// Always 0 if the objective is the cost.
Period delay_of(const Component& component, Objective objective, Period arrival);
/// Of the journeys that belong to the problem's components.
Period worst_delay(const Problem& problem, Objective objective, const Schedule& schedule);

/// The ordinary problem whose plans are those that the objective allows and that have at most this delay.
Problem within_delay(Problem problem, Objective objective, Period delay);
/// The same for any delay.
Problem under_objective(const Problem& problem, Objective objective);

}  // namespace muster
