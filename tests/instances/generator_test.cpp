#include "muster/instances/generator.hpp"

#include <algorithm>
#include <set>

#include "instances/sample.hpp"
#include "muster/instances/generator/witness.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

std::string shipped(const std::string& folder, const Recipe& recipe) {
    return read_file("instances/" + folder + "/" + recipe.name + ".json", limits::file_bytes);
}

double mean_trip(const Problem& problem) {
    double total = 0;
    for (const Component& component : problem.components) total += generator::trip_time(problem, component);
    return total / problem.components.count();
}

/// The columns of Table 3: N, A, NS, ND, G, C, V, TD, T.
std::vector<int> table_3_row(const Problem& problem) {
    std::set<NodeId> origins;
    std::set<NodeId> destinations;
    std::set<Period> windows;
    int items = 0;
    for (const Component& component : problem.components) {
        origins.insert(component.origin);
        destinations.insert(component.destination);
        windows.insert(component.latest_arrival - component.earliest_arrival + 1);
        items += static_cast<int>(component.items.size());
        CHECK(component.items.size() == problem.components.front().items.size());
    }
    CHECK(windows.size() == 1);
    return {problem.nodes.count(),
            problem.arcs.count(),
            static_cast<int>(origins.size()),
            static_cast<int>(destinations.size()),
            problem.components.count(),
            items,
            problem.assets.count(),
            *windows.begin(),
            problem.horizon};
}

}  // namespace

TEST_CASE("the shipped files are the generator's output") {
    for (int number = 1; number <= paper_problem_count; ++number) {
        CHECK(to_json(generate(paper_recipe(number))) == shipped("paper", paper_recipe(number)));
    }
    for (int number = 1; number <= hard_problem_count; ++number) {
        CHECK(to_json(generate(hard_recipe(number))) == shipped("hard", hard_recipe(number)));
    }
    for (int number = 1; number <= large_problem_count; ++number) {
        CHECK(to_json(generate(large_recipe(number))) == shipped("large", large_recipe(number)));
    }
}

TEST_CASE("the 15 problems match Table 3 and the text around it") {
    const std::vector<std::vector<int>> table = {
        {13, 49, 4, 3, 4, 4, 6, 20, 100},   {13, 49, 4, 3, 4, 8, 6, 20, 100},   {13, 49, 4, 3, 4, 16, 6, 20, 100},
        {13, 49, 4, 3, 4, 32, 6, 20, 100},  {13, 49, 4, 3, 4, 64, 6, 20, 100},  {19, 77, 4, 3, 4, 4, 6, 40, 100},
        {19, 77, 4, 3, 4, 8, 6, 40, 100},   {19, 77, 4, 3, 4, 16, 6, 40, 100},  {19, 77, 4, 3, 4, 32, 6, 40, 100},
        {19, 77, 4, 3, 4, 64, 6, 40, 100},  {25, 109, 4, 4, 4, 4, 6, 40, 100},  {25, 109, 4, 4, 4, 8, 6, 40, 100},
        {25, 109, 4, 4, 4, 16, 6, 40, 100}, {25, 109, 4, 4, 4, 32, 6, 40, 100}, {25, 109, 4, 4, 4, 64, 6, 40, 100},
    };
    int number = 0;
    for (const std::vector<int>& row : table) {
        const Recipe recipe = paper_recipe(++number);
        INFO(recipe.name);
        const Problem problem = expand(parse_instance(shipped("paper", recipe)));
        CHECK(table_3_row(problem) == row);
        CHECK(problem.precedence.size() == (number <= 10 ? 1 : 0));
        std::set<NodeId> locations;
        std::set<Mode> modes;
        for (const Asset& asset : problem.assets) {
            locations.insert(asset.location);
            modes.insert(asset.mode);
        }
        CHECK(locations.size() == 3);
        CHECK(modes.size() == 3);
        const auto is_transfer = [](const Node& node) { return node.kind == NodeKind::transfer; };
        CHECK(std::count_if(problem.nodes.begin(), problem.nodes.end(), is_transfer) == (number <= 10 ? 2 : 3));
        for (const Node& node : problem.nodes)
            CHECK((node.capacity.front() < infinity) == (node.kind != NodeKind::junction));
        CHECK(mean_trip(problem) >= recipe.window);
    }
}

TEST_CASE("the options set the sizes, the trip and the capacities") {
    const Recipe recipe{.nodes = 60,
                        .arcs = 251,
                        .destinations = 5,
                        .transfer_points = 6,
                        .components = 20,
                        .items = 3,
                        .horizon = 150,
                        .window = 25,
                        .trip = 50};
    const Problem problem = expand(generate(recipe));
    CHECK(table_3_row(problem) == std::vector<int>{60, 251, 4, 5, 20, 60, 6, 25, 150});
    CHECK(mean_trip(problem) == doctest::Approx(50).epsilon(0.03));
    CHECK(generate({.seed = 2}).arcs != generate({}).arcs);
    CHECK(generate({.capacity = 0}).nodes[0].capacity.entries.at("truck") <
          generate({}).nodes[0].capacity.entries.at("truck"));
}

TEST_CASE("finer periods leave the network, the loads and the fleet alone") {
    const Instance coarse = generate({});
    const Instance fine = generate({.refinement = 10});
    CHECK(fine.horizon == 1000);
    CHECK(fine.arcs == coarse.arcs);
    CHECK(fine.components[0].items == coarse.components[0].items);
    CHECK(fine.components[0].earliest_arrival == 10 * coarse.components[0].earliest_arrival);
    CHECK(fine.assets[0].count == coarse.assets[0].count);
    CHECK(fine.assets[0].speed * 10 == coarse.assets[0].speed);
}

TEST_CASE("a recipe that cannot be met is refused with the cause") {
    check_mentions(refusal([] { paper_recipe(16); }), "from 1 to 15");
    check_mentions(refusal([] { hard_recipe(0); }), "from 1 to 12");
    check_mentions(refusal([] { generate({.nodes = 8}); }), "nodes must be from 9");
    check_mentions(refusal([] { generate({.arcs = 20}); }), "arcs must be from 28");
    check_mentions(refusal([] { generate({.components = 0}); }), "components must be");
    check_mentions(refusal([] { generate({.trip = 99}); }), "shorten the trip");
}
