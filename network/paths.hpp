#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "muster/instances/ids.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::legs {

/// One arc, run in a given time.
struct Stride {
    ArcId arc;
    Period time = 0;
    Period wait = 0;  ///< At its tail before it starts, because of a closure.

    auto operator<=>(const Stride&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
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

/// The work of some searches for paths. A step is about one comparison of two prices.
struct PathWork {
    static constexpr std::int64_t steps_per_tick = 400;

    std::int64_t most_ticks = std::numeric_limits<std::int64_t>::max();
    std::int64_t steps = 0;

    [[nodiscard]] std::int64_t ticks() const { return steps / steps_per_tick; }
    [[nodiscard]] bool exhausted() const { return ticks() > most_ticks; }
};

/// Whether no price is above the other's, but for round-off.
bool no_dearer(std::span<const double> prices, std::span<const double> others);

/// Writes the prices of two parts of a path together: the first `sums` add up, and of the others it pays the largest.
void join_prices(std::span<const double> one, std::span<const double> other, int sums, std::span<double> joined);

/// A label-setting search for the paths that are Pareto-optimal in time and all prices.
class PathFinder {
public:
    /// `sums` is as in join_prices().
    PathFinder(int nodes, std::vector<Way> ways, int sums);

    struct Query {
        NodeId source;
        Period time_limit = 0;
        std::vector<double> prices;                                    ///< Of the path with no arcs.
        std::function<bool(NodeId)> passable{};                        ///< Whether a path may go on from there.
        std::function<bool(const std::vector<double>&)> acceptable{};  ///< Once false on a path, false from there on.
        PathWork* work = nullptr;                                      ///< Gets the search's work, and may end it.
    };
    /// The paths to each node, fastest first. Incomplete if a stop was requested, or the work is exhausted.
    [[nodiscard]] Table<NodeId, std::vector<Path>> search(const Query& query, const StopToken& stop_token) const;

private:
    Table<NodeId, std::vector<Way>> out_;
    int sums_;
};

}  // namespace muster::legs
