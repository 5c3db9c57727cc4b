#pragma once

#include <optional>
#include <span>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/restriction.hpp"
#include "muster/network/transport.hpp"

namespace muster::legs {

/// The best ways to one node, from every other and in every period, where closures make them depend on the period.
///
/// It is a profile search: dynamic programming backwards through the time-expanded network, which keeps the journeys
/// that are Pareto-optimal in their arrival and all prices. A journey may go round a closed arc, wait for it, or take a
/// slower pace. It never waits at a junction.
class TimedPaths {
public:
    struct Query {
        NodeId target;
        Window arrivals;
        Table<NodeId, Period> earliest;  ///< No journey leaves a node sooner.
        std::vector<double> prices;      ///< Of the journey with no arcs.
        int sums = 0;                    ///< As in join_prices().
        /// Whether a journey may go on from there. Every node may be its start.
        std::function<bool(NodeId)> passable{};
        std::function<bool(const std::vector<double>&)> acceptable{};  ///< As for PathFinder.
        std::function<std::vector<double>(NodeId)> waiting_prices{};   ///< Of a wait on the way, however long.
    };

    struct Journey {
        Period depart = 0, arrive = 0;
        const Way* first = nullptr;  ///< Null at the target.
        int rest = -1;               ///< The journey from that way's head.
    };

    /// Nothing if it would take too much memory, if the work is exhausted or if a stop was requested. `ways` must
    /// outlive the result.
    static std::optional<TimedPaths> find(const Transport& transport, std::span<const Way> ways, const Query& query,
                                          PathWork& work, const StopToken& stop_token);

    /// The journeys for one who is at a node in a period. Except at a junction, they may leave later.
    [[nodiscard]] std::span<const int> from(NodeId node, Period time) const;
    [[nodiscard]] const Journey& operator[](int journey) const { return journeys_[journey]; }
    [[nodiscard]] std::span<const double> prices(int journey) const {
        return {prices_.data() + journey * criteria_, criteria_};
    }
    [[nodiscard]] Path path(int journey) const;

private:
    class Sweep;
    struct Range {
        int first = 0, end = 0;
    };

    std::size_t criteria_ = 0;
    Period last_ = 0;
    std::vector<Journey> journeys_;
    std::vector<double> prices_;
    Table<NodeId, std::vector<Range>> ranges_;  ///< Of `listed_`, by the periods before `last_`.
    std::vector<int> listed_;
};

/// The periods in which a path cannot be started.
Closures closures_of(const Problem& problem, std::span<const Stride> strides);

/// When empty vehicles that are ready at `time` are at the end of a path, if they wait for closed arcs where they can.
Period arrival_by(const Problem& problem, std::span<const Stride> strides, Period time);

}  // namespace muster::legs
