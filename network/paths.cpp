#include "muster/network/paths.hpp"

#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/r_c_shortest_paths.hpp>
#include <tuple>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

using Adjacency = boost::compressed_sparse_row_graph<boost::directedS>;
using Edge = Adjacency::edge_descriptor;

/// A path, as its last way and the link before it.
struct Link {
    int previous, way;
};

struct Label {
    Period time = 0;
    std::vector<double> prices;
    int link = -1;

    bool operator<(const Label& other) const {
        return std::tie(time, prices, link) < std::tie(other.time, other.prices, other.link);
    }
};

template <class Priced>
bool dominates(const Priced& one, const Label& other) {
    return one.time <= other.time && std::ranges::equal(one.prices, other.prices, [](double mine, double theirs) {
               return mine <= theirs || mine <= theirs * (1 + tolerance::round_off);
           });
}

/// Boost returns the paths to one target. Noting each label as it is settled gives the paths to every node at once.
struct Collector : boost::default_r_c_shortest_paths_visitor {
    Table<NodeId, std::vector<Label>>* settled;
    const StopToken* stop_token;

    template <class BoostLabel>
    void on_label_not_dominated(const BoostLabel& label, const Adjacency& /*graph*/) {
        (*settled)[NodeId(static_cast<int>(label.resident_vertex))].push_back(label.cumulated_resource_consumption);
    }
    template <class Queue>
    bool on_enter_loop(const Queue& /*queue*/, const Adjacency& /*graph*/) {
        return !stop_token->requested();
    }
};

}  // namespace

struct PathFinder::Graph {
    Adjacency adjacency;
    std::vector<Way> ways;
    int nodes, sums;
};

PathFinder::PathFinder(int nodes, std::vector<Way> ways, int sums) {
    // Sorted by tail, the ways keep their positions as the graph's edge indices.
    std::ranges::stable_sort(ways, {}, &Way::from);
    std::vector<std::pair<std::size_t, std::size_t>> ends;
    ends.reserve(ways.size());
    for (const Way& way : ways) ends.emplace_back(way.from.index, way.to.index);
    const Adjacency adjacency(boost::edges_are_sorted, ends.begin(), ends.end(), nodes + 1);
    graph_ = std::make_unique<Graph>(Graph{adjacency, std::move(ways), nodes, sums});
}

PathFinder::~PathFinder() = default;

Table<NodeId, std::vector<Path>> PathFinder::search(const Query& query, const StopToken& stop_token) const {
    const Adjacency& adjacency = graph_->adjacency;
    std::vector<Link> links;
    const auto extend = [&](const Adjacency& /*graph*/, Label& next, const Label& last, const Edge& edge) {
        const auto index = static_cast<int>(boost::get(boost::edge_index, adjacency, edge));
        const Way& way = graph_->ways[index];
        next.time = last.time + way.stride.time;
        if (next.time > query.time_limit || way.to == query.source) return false;
        if (way.from != query.source && query.passable && !query.passable(way.from)) return false;
        for (int k = 0; k < std::ssize(way.prices); ++k) {
            next.prices[k] =
                k < graph_->sums ? last.prices[k] + way.prices[k] : std::max(last.prices[k], way.prices[k]);
        }
        if (query.acceptable && !query.acceptable(next.prices)) return false;
        next.link = static_cast<int>(links.size());
        links.push_back({last.link, index});
        return true;
    };

    Table<NodeId, std::vector<Label>> settled(graph_->nodes);
    std::vector<std::vector<Edge>> no_paths;
    std::vector<Label> no_labels;
    const int isolated_target = graph_->nodes;
    boost::r_c_shortest_paths(adjacency, boost::get(boost::vertex_index, adjacency),
                              boost::get(boost::edge_index, adjacency), query.source.index, isolated_target, no_paths,
                              no_labels, Label{0, query.prices}, extend, dominates<Label>, std::allocator<int>(),
                              Collector{{}, &settled, &stop_token});

    Table<NodeId, std::vector<Path>> paths(graph_->nodes);
    for (const NodeId node : paths.ids()) {
        std::sort(settled[node].begin(), settled[node].end());
        for (Label& label : settled[node]) {
            if (std::ranges::any_of(paths[node], [&](const Path& path) { return dominates(path, label); })) continue;
            Path& path = paths[node].emplace_back(Path{label.time, std::move(label.prices), {}});
            for (int link = label.link; link >= 0; link = links[link].previous) {
                path.strides.push_back(graph_->ways[links[link].way].stride);
            }
            std::ranges::reverse(path.strides);
        }
    }
    return paths;
}

}  // namespace muster::legs
