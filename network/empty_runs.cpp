#include "muster/network/empty_runs.hpp"

#include <utility>

namespace muster::legs {

namespace {

PathFinder finder_of(const Transport& transport, AssetId asset, const std::function<double(ArcId)>& cost,
                     double least_room) {
    std::vector<Way> ways;
    for (const ArcId id : transport.problem.arcs.ids()) {
        const Arc& arc = transport.problem.arcs[id];
        const Passage& passage = transport.passages[id][asset];
        if (passage.open && arc.capacity[transport.problem.assets[asset].group] >= least_room)
            ways.push_back({arc.from, arc.to, {id, passage.empty_time}, {cost(id)}});
    }
    return {transport.problem.nodes.count(), std::move(ways), 1};
}

}  // namespace

EmptyRunFinder::EmptyRunFinder(const Transport& transport, AssetId asset, const std::function<double(ArcId)>& cost,
                               double least_room)
    : transport_(transport),
      group_(transport.problem.assets[asset].group),
      least_room_(least_room),
      all_arcs_(finder_of(transport, asset, cost, 0)),
      wide_arcs_(least_room > 0 ? finder_of(transport, asset, cost, least_room) : PathFinder(0, {}, 1)) {}

Table<NodeId, std::vector<Path>> EmptyRunFinder::from(NodeId source, const StopToken& stop_token) const {
    PathFinder::Query query{source, transport_.problem.horizon - 1, {0}};
    Table<NodeId, std::vector<Path>> paths = all_arcs_.search(query, stop_token);
    if (least_room_ == 0) return paths;
    query.passable = [&](NodeId id) {
        const Node& node = transport_.problem.nodes[id];
        return node.kind == NodeKind::parking ||
               node.capacity[group_] >= least_room_ * (transport_.is_server(id) ? 2 : 1);
    };
    Table<NodeId, std::vector<Path>> wide = wide_arcs_.search(query, stop_token);
    for (const NodeId node : paths.ids()) {
        if (!wide[node].empty()) paths[node] = std::move(wide[node]);
    }
    return paths;
}

EmptyRuns::EmptyRuns(const Transport& transport, AssetId asset, const std::vector<NodeId>& places,
                     const std::function<double(ArcId)>& cost, const Caution& caution, const StopToken& stop_token)
    : places_(places.size()), paths_(std::make_shared<std::vector<std::vector<Path>>>(places_ * places_)) {
    const EmptyRunFinder finder(transport, asset, cost, caution.least_room);
    for (int from = 0; from < std::ssize(places) && !stop_token.requested(); ++from) {
        auto found = finder.from(places[from], stop_token);
        for (int to = 0; to < std::ssize(places); ++to) (*paths_)[cell(from, to)] = std::move(found[places[to]]);
    }
    for (const std::vector<Path>& paths : *paths_) {
        first_.push_back(static_cast<int>(options_.size()));
        for (const Path& path : paths)
            options_.push_back({path.time + (path.strides.empty() ? 0 : caution.buffer), path.prices.front(), &path});
        fastest_.push_back(paths.empty() ? never : options_[first_.back()].time);
    }
    first_.push_back(static_cast<int>(options_.size()));
}

}  // namespace muster::legs
