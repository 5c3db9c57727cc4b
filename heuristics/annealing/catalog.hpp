#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "muster/heuristics/annealing/loadings.hpp"
#include "muster/network/empty_runs.hpp"

namespace muster::annealing {

using legs::LegId;
using legs::StopId;

/// One asset, as a source of vehicles for its fleet.
struct Pool {
    AssetId asset;
    int index = 0;  ///< Among all pools.
    Period ready = 0;
    double count = 0;  ///< Finite: at most what any plan could use.
    double fixed_cost = 0, rebate = 0;
    std::vector<std::vector<legs::Path>> paths{};  ///< To each place, the fastest first.
    std::vector<Period> earliest{};                ///< At each place.

    /// The cheapest that reaches a place in time. There must be one.
    [[nodiscard]] const legs::Path& path_to(int place, Period time) const {
        auto path = paths[place].rbegin();
        while (ready + path->time > time) ++path;
        return *path;
    }
};

/// A family of assets, whose vehicles are taken as equal once they are drawn.
struct Fleet {
    AssetId leader;
    bool shared = false;
    std::vector<Pool> pools;  ///< By rising fixed cost.
    legs::EmptyRuns empty_runs;
    double worth = 0;  ///< What one more vehicle costs at most, roughly.
};

/// A leg, with all that the heuristics ask about it.
struct LegOption {
    ComponentId convoy;
    StopId from, to;
    int tail = 0, head = 0;  ///< Places.
    Period time = 0;
    Period earliest = never, latest = -1;  ///< Of its start, in any plan.
    bool first = false, last = false;
    int path = 0;  ///< The same for legs with the same arcs and paces.
    const LoadingSet* set = nullptr;
    std::vector<double> costs{};      ///< Of one vehicle, by fleet of the set.
    std::vector<double> room{};       ///< For vehicles, the same.
    std::vector<double> tail_room{};  ///< The capacity of its first node, the same.
    int cheapest = 0;                 ///< The loading that costs least on vehicles drawn for it alone,
    double cost_alone = 0;            ///< and that cost.

    /// How long before the start a fleet's vehicles must be on call. One that arrives counts twice against the node's
    /// capacity, so those that fill more than half of it have to come bit by bit.
    [[nodiscard]] Period notice(std::size_t k, double vehicles) const {
        constexpr Period longest = 6;
        Period periods = 0;
        while (periods < longest && vehicles > most_at_notice(k, periods) + 1e-8) ++periods;
        return periods;
    }
    [[nodiscard]] double most_at_notice(std::size_t k, Period periods) const {
        return tail_room[k] * (1 - 0.5 / (1 << periods));
    }
};

/// arrival(then) >= arrival(first) + lag, as one of the two convoys sees it.
struct ArrivalLag {
    ComponentId other;
    Period lag = 0;
    bool after_other = false;
};

/// What the heuristics know of a problem, in memory that is linear in the convoys. Costs are in LP units, at the
/// families' tariffs. A *place* is a node at which some convoy may stop.
struct Catalog {
    /// Incomplete, and not to be used, if a stop was requested.
    Catalog(std::shared_ptr<const legs::LegBase> source, const StopToken& stop_token);
    /// The same legs and loadings, with empty runs that allow for capacities: from level 1 on they avoid narrow places,
    /// and each further level gives them a period more. It is no relaxation of the problem.
    Catalog(const Catalog& plain, int level, const StopToken& stop_token);

    [[nodiscard]] const legs::LegNetwork& network() const { return base->network; }
    [[nodiscard]] const Transport& transport() const { return *base->network.transport; }
    [[nodiscard]] const Problem& problem() const { return base->network.problem(); }
    [[nodiscard]] int convoys() const { return problem().components.count(); }
    /// Of a vehicle that the pool sends to a place, in time for a departure.
    [[nodiscard]] double draw_cost(const Pool& pool, int place, Period time) const {
        return pool.fixed_cost + pool.path_to(place, time).prices.front() - pool.rebate * (last_arrival - time);
    }

    std::shared_ptr<const legs::LegBase> base;
    std::vector<NodeId> places;
    std::vector<Fleet> fleets;
    Table<LegId, LegOption> legs;
    Table<StopId, std::vector<LegId>> out;  ///< The legs whose window is not empty.
    Table<StopId, Period> time_to_go;
    Table<StopId, double> cost_to_go;  ///< By `cost_alone`.
    Table<ComponentId, std::vector<ArrivalLag>> lags;
    Period last_arrival = 0;
    int paths = 0;
    bool routable = true;    ///< Every convoy has a route.
    std::int64_t ticks = 0;  ///< Spent on making it.
    int caution = 0;
    std::shared_ptr<std::deque<LoadingSet>> sets = std::make_shared<std::deque<LoadingSet>>();
};

}  // namespace muster::annealing
