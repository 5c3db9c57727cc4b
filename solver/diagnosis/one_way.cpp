#include "muster/solver/diagnosis/one_way.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "muster/network/travel_times.hpp"
#include "muster/support/text.hpp"

namespace muster {

std::vector<ArcId> one_way_arcs(const Problem& problem) {
    std::set<std::tuple<NodeId, NodeId, Mode>> links;
    for (const Arc& arc : problem.arcs) links.emplace(arc.from, arc.to, arc.mode);
    std::vector<ArcId> arcs;
    for (const ArcId id : problem.arcs.ids()) {
        if (!links.contains({problem.arcs[id].to, problem.arcs[id].from, problem.arcs[id].mode})) arcs.push_back(id);
    }
    return arcs;
}

void add_reverse(Problem& problem, ArcId id) {
    Arc reverse = problem.arcs[id];
    std::swap(reverse.from, reverse.to);
    // No id of an instance ends in a space.
    reverse.id += ".back ";
    problem.arcs.push_back(std::move(reverse));
}

std::string stranded(const Transport& transport, AssetId asset, NodeId node, Period time) {
    const Problem& problem = transport.problem;
    const Asset& pool = problem.assets[asset];
    const Period earliest = earliest_vehicle(transport, asset)[node];
    if (earliest <= time || pool.count == 0) return "";
    const std::vector<ArcId> one_way = one_way_arcs(problem);
    // Dijkstra's algorithm, along the arcs and against the one-way ones. A label lists those.
    std::set<std::tuple<Period, NodeId, std::vector<std::string>>> open{{pool.ready, pool.location, {}}};
    for (Table<NodeId, char> reached(problem.nodes.size(), 0); !open.empty();) {
        const auto [now, at, against] = open.extract(open.begin()).value();
        if (std::exchange(reached[at], 1) == 1 || now >= earliest) continue;
        if (at == node) {
            return fmt::format("The vehicles {} at {} cannot reach {}{}, because {} one-way: {}.", in_quotes(pool.id),
                               in_quotes(problem.nodes[pool.location].id), in_quotes(problem.nodes[node].id),
                               earliest < never ? " sooner" : "",
                               against.size() == 1 ? "this arc is" : "these arcs are", joined(against, ", "));
        }
        for (const ArcId id : transport.out[at]) {
            if (transport.passages[id][asset].open)
                open.emplace(now + transport.passages[id][asset].empty_time, problem.arcs[id].to, against);
        }
        for (const ArcId id : transport.in[at]) {
            if (!transport.passages[id][asset].open || !std::ranges::binary_search(one_way, id)) continue;
            std::vector<std::string> more = against;
            more.push_back(in_quotes(problem.arcs[id].id));
            open.emplace(now + transport.passages[id][asset].empty_time, problem.arcs[id].from, std::move(more));
        }
    }
    return "";
}

}  // namespace muster
