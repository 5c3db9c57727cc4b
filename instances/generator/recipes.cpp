#include <fmt/core.h>

#include <array>

#include "muster/instances/generator.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

std::size_t position_of(int number, int count, const char* set) {
    if (number < 1 || number > count) {
        throw InputError(fmt::format("there is no {} {}; they run from 1 to {}", set, number, count));
    }
    return static_cast<std::size_t>(number - 1);
}

}  // namespace

Recipe paper_recipe(int number) {
    constexpr std::size_t problems_per_network = 5;
    const std::size_t position = position_of(number, paper_problem_count, "problem");
    const std::array<Recipe, 3> networks = {{
        {},
        {.nodes = 19, .arcs = 77, .window = 40, .trip = 42},
        {.nodes = 25,
         .arcs = 109,
         .destinations = 4,
         .transfer_points = 3,
         .precedence = false,
         .window = 40,
         .trip = 42},
    }};
    Recipe recipe = networks.at(position / problems_per_network);
    recipe.name = fmt::format("p{:02}", number);
    recipe.items = static_cast<int>(1U << (position % problems_per_network));
    return recipe;
}

Recipe hard_recipe(int number) {
    struct Row {
        int network;  ///< The paper's problem whose other sizes are kept.
        int transfer_points, components;
        Period trip, window;
        double capacity;
    };
    constexpr std::array<Row, hard_problem_count> rows = {{
        {2, 4, 6, 30, 20, 1},  // Many transfer points.
        {12, 6, 6, 42, 40, 1},
        {2, 2, 6, 12, 20, 1},  // Short trips, so that vehicles are reused.
        {7, 3, 8, 14, 20, 1},
        {12, 3, 12, 16, 20, 1},
        {2, 2, 6, 30, 20, 0},  // Tight capacities.
        {7, 2, 8, 42, 20, 0},
        {2, 3, 6, 14, 12, 0},  // All three.
        {7, 4, 10, 16, 20, 0},
        {12, 5, 12, 18, 20, 0},
    }};
    const Row& row = rows.at(position_of(number, hard_problem_count, "hard problem"));
    Recipe recipe = paper_recipe(row.network);
    recipe.name = fmt::format("h{:02}", number);
    recipe.transfer_points = row.transfer_points;
    recipe.components = row.components;
    recipe.trip = row.trip;
    recipe.window = row.window;
    recipe.capacity = row.capacity;
    return recipe;
}

}  // namespace muster
