#include "muster/network/empty_runs.hpp"

#include <utility>

namespace muster::legs {

namespace {

PathFinder finder_of(const Transport& transport, AssetId asset, const std::function<double(ArcId)>& cost) {
    std::vector<Way> ways;
    for (const ArcId id : transport.problem.arcs.ids()) {
        const Arc& arc = transport.problem.arcs[id];
        const Passage& passage = transport.passages[id][asset];
        if (passage.open) ways.push_back({arc.from, arc.to, {id, passage.empty_time}, {cost(id)}});
    }
    return {transport.problem.nodes.count(), std::move(ways), 1};
}

}  // namespace

EmptyRunFinder::EmptyRunFinder(const Transport& transport, AssetId asset, const std::function<double(ArcId)>& cost)
    : last_period_(transport.problem.horizon - 1), finder_(finder_of(transport, asset, cost)) {}

Table<NodeId, std::vector<Path>> EmptyRunFinder::from(NodeId source, const StopToken& stop_token,
                                                      PathWork* work) const {
    return finder_.search({source, last_period_, {0}, {}, {}, work}, stop_token);
}

EmptyRuns::EmptyRuns(const Transport& transport, AssetId asset, const std::vector<NodeId>& places,
                     const std::function<double(ArcId)>& cost, const StopToken& stop_token, PathWork* work)
    : places_(places.size()), paths_(std::make_shared<std::vector<std::vector<Path>>>(places_ * places_)) {
    const EmptyRunFinder finder(transport, asset, cost);
    for (int from = 0; from < std::ssize(places) && !stop_token.requested(); ++from) {
        if (work != nullptr && work->exhausted()) break;
        auto found = finder.from(places[from], stop_token, work);
        for (int to = 0; to < std::ssize(places); ++to) (*paths_)[cell(from, to)] = std::move(found[places[to]]);
    }
    for (const std::vector<Path>& paths : *paths_) {
        first_.push_back(static_cast<int>(options_.size()));
        for (const Path& path : paths) options_.push_back({path.time, path.prices.front(), &path});
        fastest_.push_back(paths.empty() ? never : options_[first_.back()].time);
    }
    first_.push_back(static_cast<int>(options_.size()));
}

}  // namespace muster::legs
