#include <algorithm>

#include "muster/instances/random_instance.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "solver/known_cases.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

using Walk = std::vector<Step>;

/// Each costs an LP, so instances with more are passed over.
constexpr std::size_t most_timetables = 400;

Period arrival(const Walk& walk) { return walk.back().depart + walk.back().pace; }

/// Every way to go on from a node: any arc, period and pace, with loops and waits wherever rules 5 to 7 allow them.
void extend(const Transport& transport, ComponentId id, NodeId node, Period now, Walk& walk, std::vector<Walk>& walks) {
    const Problem& problem = transport.problem;
    const Component& component = problem.components[id];
    if (now > component.latest_arrival || walks.size() > most_timetables) return;
    if (node == component.destination) {
        if (now >= component.earliest_arrival) walks.push_back(walk);
        return;
    }
    for (const ArcId arc : transport.out[node]) {
        if (!transport.usable[id][arc]) continue;
        for (const Period pace : transport.paces[arc]) {
            walk.push_back({arc, now, pace});
            extend(transport, id, problem.arcs[arc].to, now + pace, walk, walks);
            walk.pop_back();
        }
    }
    if (problem.nodes[node].kind != NodeKind::junction) extend(transport, id, node, now + 1, walk, walks);
}

std::optional<std::vector<Timetable>> all_timetables(const Transport& transport) {
    std::vector<Timetable> timetables(1);
    for (const ComponentId id : transport.problem.components.ids()) {
        const Component& component = transport.problem.components[id];
        Walk walk;
        std::vector<Walk> walks;
        extend(transport, id, component.origin, component.earliest_departure, walk, walks);
        if (walks.size() * timetables.size() > most_timetables) return std::nullopt;
        std::vector<Timetable> longer;
        for (const Timetable& timetable : timetables) {
            for (const Walk& last : walks) longer.emplace_back(timetable).push_back(last);
        }
        timetables = std::move(longer);
    }
    return timetables;
}

double cheapest(const Transport& transport, const std::vector<Timetable>& timetables) {
    double best = infinity;
    for (const Timetable& timetable : timetables) {
        const auto obeyed = [&timetable](const Precedence& rule) {
            const Period lag = arrival(timetable[rule.then]) - arrival(timetable[rule.first]);
            return lag >= rule.min_lag && lag <= rule.max_lag.value_or(lag);
        };
        if (!std::ranges::all_of(transport.problem.precedence, obeyed)) continue;
        const ResResult priced = solve_res(transport, timetable, infinity, StopToken());
        if (priced.solution) best = std::min(best, priced.solution->objective);
    }
    return best;
}

}  // namespace

TEST_CASE("every method finds the cheapest of all timetables of a tiny instance") {
    int feasible = 0;
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        const Instance instance = random_instance(seed, RandomSize::tiny);
        SolveOptions options = on_one_thread({.unlimited_fleet = seed % 3 == 1, .share_all = seed % 3 == 2});
        const Transport transport(expand(instance, options.variant));
        const auto timetables = all_timetables(transport);
        if (!timetables) continue;
        const double optimum = cheapest(transport, *timetables);
        feasible += optimum < infinity ? 1 : 0;
        for (const MethodEntry& method : exact_methods()) {
            INFO("seed ", seed, describe(options.variant), " --method ", method.name);
            options.method = method.name;
            check_proves(instance, solve(instance, options), optimum);
        }
    }
    CHECK(feasible >= 25);
}
