#include "muster/instances/generator/operations/fastest_ways.hpp"

#include <algorithm>

namespace muster::generator {

FastestWays::FastestWays(const Problem& problem, const std::vector<AssetId>& assets, bool loaded)
    : problem_(problem),
      loaded_(loaded),
      times_(problem.nodes.size(), Table<NodeId, Period>(problem.nodes.size(), problem.horizon + 1)),
      first_arcs_(problem.nodes.size(), Table<NodeId, ArcId>(problem.nodes.size())) {
    const auto shorten = [&](NodeId from, NodeId to, Period time, ArcId first) {
        if (time >= times_[from][to]) return;
        times_[from][to] = time;
        first_arcs_[from][to] = first;
    };
    for (const NodeId node : problem.nodes.ids()) times_[node][node] = 0;
    for (const ArcId id : problem.arcs.ids()) {
        const Arc& arc = problem.arcs[id];
        if (!std::ranges::all_of(assets, [&](AssetId asset) { return arc.access[asset].open; })) continue;
        Period time = 0;
        for (const AssetId asset : assets) time = std::max(time, run_time(problem, problem.assets[asset], arc, loaded));
        shorten(arc.from, arc.to, time, id);
    }
    // Floyd and Warshall's algorithm.
    for (const NodeId via : problem.nodes.ids()) {
        for (const NodeId from : problem.nodes.ids()) {
            for (const NodeId to : problem.nodes.ids())
                shorten(from, to, times_[from][via] + times_[via][to], first_arcs_[from][via]);
        }
    }
}

std::vector<Step> FastestWays::steps(NodeId from, NodeId to, Period depart) const {
    const Period arrive = depart + time(from, to);
    std::vector<Step> found;
    while (from != to) {
        const ArcId arc = first_arcs_[from][to];
        const NodeId next = problem_.arcs[arc].to;
        found.push_back({arc, arrive - time(from, to), arrive - time(next, to), loaded_});
        from = next;
    }
    return found;
}

bool FastestWays::passes(NodeId from, NodeId to, NodeId node) const {
    while (from != to && from != node) from = problem_.arcs[first_arcs_[from][to]].to;
    return from != to;
}

}  // namespace muster::generator
