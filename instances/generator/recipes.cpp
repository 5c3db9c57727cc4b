#include <fmt/format.h>

#include <array>
#include <utility>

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

struct RecipeRow {
    int network;  ///< The paper's problem whose other sizes are kept.
    int transfer_points, components;
    Period trip, window;
    double capacity;
};

Recipe recipe_of(const RecipeRow& row, std::string name) {
    Recipe recipe = paper_recipe(row.network);
    recipe.name = std::move(name);
    recipe.transfer_points = row.transfer_points;
    recipe.components = row.components;
    recipe.trip = row.trip;
    recipe.window = row.window;
    recipe.capacity = row.capacity;
    return recipe;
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

Recipe long_recipe(int number) {
    Recipe recipe = paper_recipe(number);
    recipe.name = fmt::format("l{:02}", number);
    recipe.trip = 70;
    if (number <= 10) return recipe;
    // On the largest network that mean would put the farthest destination beyond the horizon. Its arcs are short
    // too, so that with more time to spare than this, DPM-REL runs one convoy's first arc after another's.
    recipe.trip = 64;
    recipe.most_spare_time = 10;

    return recipe;
}

Recipe hard_recipe(int number) {
    constexpr std::array<RecipeRow, hard_problem_count> rows = {{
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
        {2, 2, 10, 10, 30, 1},  // Short trips and wide windows, so that convoys can go in any order.
        {7, 3, 16, 24, 30, 1},
    }};
    return recipe_of(rows.at(position_of(number, hard_problem_count, "hard problem")), fmt::format("h{:02}", number));
}

Recipe large_recipe(int number) {
    constexpr std::array<RecipeRow, large_problem_count> rows = {{
        {7, 3, 20, 16, 20, 1},
        {12, 3, 20, 42, 40, 0.5},
        {12, 3, 40, 20, 20, 1},
        {7, 2, 40, 42, 40, 0.5},
        {12, 4, 100, 30, 20, 1},
        {7, 3, 100, 16, 20, 0.5},
        {7, 2, 200, 30, 40, 1},
        {12, 3, 400, 42, 40, 1},
    }};
    return recipe_of(rows.at(position_of(number, large_problem_count, "large problem")), fmt::format("m{:02}", number));
}

}  // namespace muster
