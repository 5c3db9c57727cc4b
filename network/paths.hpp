#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::legs {

/// One arc, run in a given time.
struct Stride {
    ArcId arc;
    Period time = 0;
};

/// One way to run an arc, with its price under each criterion.
struct Way {
    NodeId from, to;
    Stride stride;
    std::vector<double> prices;
};

struct Path {
    Period time = 0;
    std::vector<double> prices;
    std::vector<Stride> strides;
};

/// A label-setting search for the paths that are Pareto-optimal in time and all prices.
class PathFinder {
public:
    /// The first `sums` prices add up along a path. Of the others, a path pays the largest.
    PathFinder(int nodes, std::vector<Way> ways, int sums);
    ~PathFinder();

    struct Query {
        NodeId source;
        Period time_limit = 0;
        std::vector<double> prices;                                    ///< Of the path with no arcs.
        std::function<bool(NodeId)> passable{};                        ///< Whether a path may go on from there.
        std::function<bool(const std::vector<double>&)> acceptable{};  ///< Once false on a path, false from there on.
    };
    /// The paths to each node, fastest first. Incomplete if a stop was requested.
    [[nodiscard]] Table<NodeId, std::vector<Path>> search(const Query& query, const StopToken& stop_token) const;

private:
    struct Graph;
    std::unique_ptr<Graph> graph_;
};

}  // namespace muster::legs
