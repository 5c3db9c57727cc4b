#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "muster/heuristics/catalog/fleet.hpp"
#include "muster/heuristics/catalog/loadings.hpp"
#include "muster/support/random.hpp"

namespace muster::lns {

using legs::LegId;
using legs::StopId;
using SegmentId = Id<struct SegmentTag>;

/// Arcs that loaded vehicles run in one go, at given paces. Most are the whole path of some legs. Where the paths of
/// shared vehicles join or part, they are cut, so that convoys can share the piece that they have in common.
struct Segment {
    int tail = 0, head = 0;  ///< Places.
    Period time = 0;
    std::vector<legs::Stride> strides;
    std::vector<double> costs;  ///< Of one vehicle, by fleet. Infinity for a fleet that no leg puts on it.
    bool shared = false;        ///< Some shared fleet runs it.
    /// If so, the legs over it that bring their convoy nearer to its destination.
    std::vector<LegId> useful_legs{};
    Closures closures{};  ///< The periods in which it cannot be started.
};

/// A segment as part of a path.
struct Stage {
    SegmentId segment;
    Period offset = 0;  ///< From the start of the path.
};

/// What all legs with the same arcs and paces have in common.
struct Course {
    std::vector<Stage> stages;
    std::vector<double> costs;  ///< Of one vehicle, by fleet.
    std::vector<double> room;   ///< For vehicles, by fleet.
    bool shared = false;
    Closures closures{};
};

/// A leg, with all that the heuristics ask about it.
struct LegOption {
    ComponentId convoy;
    StopId from, to;
    int tail = 0, head = 0;  ///< Places.
    Period time = 0;
    Period earliest = never, latest = -1;  ///< Of its start, in any plan.
    bool last = false;                     ///< It ends at the destination.
    const Course* course = nullptr;
    const LoadingSet* set = nullptr;
    /// Those loadings of the set that no faster leg on the same arcs has too.
    std::vector<std::uint8_t> loadings{};
    double cost_alone = 0;     ///< The least cost on vehicles that are drawn for it.
    double least_running = 0;  ///< The least cost of the loaded run itself.

    /// A fleet that one of those loadings uses, at random. There must be a loading.
    [[nodiscard]] int any_fleet(Random& random) const;
    [[nodiscard]] bool open() const { return earliest <= latest; }
};

/// arrival(then) >= arrival(first) + lag, as one of the two convoys sees it.
struct ArrivalLag {
    ComponentId other;
    Period lag = 0;
    bool after_other = false;
};

/// What the heuristics know of a problem, in memory that is linear in the convoys. Costs are in LP units, at the
/// families' tariffs. A *place* is a node at which a segment can start or end.
struct Catalog {
    /// Incomplete, and not to be used, if a stop was requested.
    Catalog(std::shared_ptr<const legs::LegBase> source, const StopToken& stop_token);
    Catalog(const Catalog&) = delete;
    Catalog& operator=(const Catalog&) = delete;

    [[nodiscard]] const legs::LegNetwork& network() const { return base->network; }
    [[nodiscard]] const Transport& transport() const { return *base->network.transport; }
    [[nodiscard]] const Problem& problem() const { return base->network.problem(); }
    [[nodiscard]] int convoys() const { return problem().components.count(); }
    /// The node must be a place.
    [[nodiscard]] int place_of(NodeId node) const;
    /// Of a vehicle that the pool sends to a place, in time for a departure. It is never above the true cost.
    [[nodiscard]] double draw_cost(const Pool& pool, int place, Period time) const {
        return pool.fixed_cost + pool.path_to(place, time).prices.front() - pool.rebate * (last_arrival - time);
    }
    /// How long before their start a fleet's vehicles must be on call at a place. One that arrives counts twice against
    /// the node's capacity, so those that fill more than half of it have to come bit by bit.
    [[nodiscard]] Period notice(int place, int fleet, double vehicles) const;

    std::shared_ptr<const legs::LegBase> base;
    std::vector<NodeId> places;
    std::vector<Fleet> fleets;
    Table<SegmentId, Segment> segments;
    Table<LegId, LegOption> legs;
    Table<StopId, std::vector<LegId>> out;  ///< The open legs.
    std::vector<LegId> useful_legs;         ///< Those of all segments.
    Table<ComponentId, std::vector<ArrivalLag>> lags;
    Period last_arrival = 0;
    double convoy_cost = 0;  ///< What a convoy costs on vehicles of its own, on average. It is above 0.
    bool routable = true;    ///< Every convoy has a route, and the limit on work let all paths be found.
    std::int64_t ticks = 0;  ///< Spent on making it.

    /// What the legs point to.
    std::deque<Course> courses;
    std::deque<LoadingSet> sets;
};

}  // namespace muster::lns
