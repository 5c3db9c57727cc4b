#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "muster/instances/instance.hpp"

namespace muster {

inline constexpr int paper_problem_count = 15;
inline constexpr int hard_problem_count = 12;
inline constexpr int large_problem_count = 8;

/// What to generate. The defaults are those of the paper's problem 1.
struct Recipe {
    std::string name = "generated";
    std::uint64_t seed = 1;
    int nodes = 13;  ///< Four origins, the destinations, the transfer points, and junctions for the rest.
    int arcs = 49;   ///< Directed.
    int destinations = 3;
    int transfer_points = 2;
    int components = 4;
    int items = 1;           ///< Of each component.
    bool precedence = true;  ///< Between the last two components.
    Period horizon = 100;
    Period window = 20;   ///< The periods in which a component may arrive.
    Period trip = 30;     ///< About how long the fastest loaded trip by road takes, on average.
    double capacity = 1;  ///< Of the stops: 1 is ample, and 0 is the least with which a plan is known.
    int refinement = 1;   ///< Splits each period of the above into this many.
    /// A component that would have more periods to spare than this, on its fastest trip by road, leaves later.
    std::optional<Period> most_spare_time{};
};

/// The sizes of a row of the paper's Table 3, from 1. Throws InputError for another number.
Recipe paper_recipe(int number);

/// The same sizes, with trips that fill the horizon.
Recipe long_recipe(int number);

/// A member of the hard set, from 1. Throws InputError for another number.
Recipe hard_recipe(int number);

/// A member of the large set, from 1. Throws InputError for another number.
Recipe large_recipe(int number);

/// An instance that has a plan with its limited fleet, the same on every platform. Throws InputError if the recipe
/// cannot be met.
Instance generate(const Recipe& recipe);

/// An operation in which convoys share ships, trains and aircraft.
struct OperationRecipe {
    std::string shape = "islands";  ///< One of operation_shapes().
    int components = 12;            ///< The fleets grow with them.
    std::uint64_t seed = 1;
    Period horizon = 120;  ///< Another number divides the same span of time into finer or coarser periods.
    /// Of the transfer nodes: 1 is ample, and 0 is the least with which a plan is known. Absent for no limits.
    std::optional<double> capacity{};
    std::string name{};  ///< Empty for one that tells the above.
};

/// `islands`, `overland` and `airlift`.
std::vector<std::string> operation_shapes();

/// An instance that has a plan with its limited fleet and packed vehicles, the same on every platform. Throws
/// InputError for a recipe that is out of range.
Instance generate_operation(const OperationRecipe& recipe);

}  // namespace muster
