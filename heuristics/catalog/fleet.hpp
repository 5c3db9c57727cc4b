#pragma once

#include <optional>
#include <vector>

#include "muster/heuristics/catalog/timed_runs.hpp"
#include "muster/lp/legs/families.hpp"
#include "muster/network/empty_runs.hpp"

namespace muster::lns {

/// One asset, as a source of vehicles for its fleet.
struct Pool {
    AssetId asset;
    Period ready = 0;
    double count = 0;  ///< Finite: at most what any plan could use.
    double fixed_cost = 0, rebate = 0;
    std::vector<std::vector<legs::Path>> paths{};  ///< To each place, the fastest first.
    std::vector<Period> earliest{};                ///< At each place.

    /// The cheapest that reaches a place by `time`, or else the fastest. There must be one.
    [[nodiscard]] const legs::Path& path_to(int place, Period time) const {
        std::size_t index = paths[place].size() - 1;
        while (index > 0 && ready + paths[place][index].time > time) --index;
        return paths[place][index];
    }
};

/// How empty vehicles get from one place to another, if no arc is closed.
struct Reach {
    Period time = never;  ///< On the fastest path.
    Period leisure = 0;   ///< On the cheapest path,
    double cost = 0;      ///< and what that costs.
};

/// A family of assets, whose vehicles are taken as equal once they are drawn. Its vehicles come from a place or a pool,
/// and go to a place or to rest. So the pools are numbered on after the places, and so is rest.
class Fleet {
public:
    /// Incomplete, and not to be used, if a stop was requested.
    Fleet(const legs::LegNetwork& network, const legs::Families& families, AssetId first,
          const std::vector<NodeId>& places, legs::PathWork& work, const StopToken& stop_token);

    [[nodiscard]] int place_of_pool(int pool) const { return places_ + pool; }
    [[nodiscard]] int place_of_rest() const { return places_; }
    /// From a pool, the times count from period 0 and the cost includes the draw.
    [[nodiscard]] const Reach& reach(int from, int to) const { return reaches_[from * (places_ + 1) + to]; }
    /// The cheapest that takes at most `time`, or else the fastest. There must be one, and `to` must be a place.
    [[nodiscard]] const legs::Path& path(int from, int to, Period time) const;
    /// Of one vehicle on that path, or on its way to rest.
    [[nodiscard]] double cost(int from, int to, Period time) const {
        const Reach& way = reach(from, to);
        return time >= way.leisure ? way.cost : cost_in_haste(from, to, time);
    }
    [[nodiscard]] bool can_reach(int place) const;

    // These four know the closures.
    /// The first period in which vehicles that are free at `time` can be there. It is about `never` if they cannot.
    [[nodiscard]] Period arrival(int from, int to, Period time) const {
        return is_timed(to) ? timed_runs->arrival(from, to, time) : time + reach(from, to).time;
    }
    /// The last period in which they can leave to be there by `time`. It is about `-never` if they cannot.
    [[nodiscard]] Period departure(int from, int to, Period time) const {
        return is_timed(to) ? timed_runs->departure(from, to, time) : time - reach(from, to).time;
    }
    /// Of one vehicle that has these periods for its way.
    [[nodiscard]] double cost(int from, int to, Period since, Period until) const {
        const double plain = cost(from, to, until - since);
        return is_timed(to) ? std::max(plain, timed_runs->cost(from, to, since, until)) : plain;
    }
    /// A quicker estimate of that, on the low side.
    [[nodiscard]] double least_cost(int from, int to, Period since, Period until) const {
        const double plain = reach(from, to).cost;
        return is_timed(to) ? std::max(plain, timed_runs->cost(from, to, since, until)) : plain;
    }

    AssetId leader;
    GroupId group;
    bool shared = false;
    std::vector<Pool> pools;  ///< By rising fixed cost.
    legs::EmptyRuns empty_runs;
    std::optional<TimedRuns> timed_runs;  ///< Only with closures.
    double worth = 0;                     ///< The dearest fixed cost.
    double value = 0;                     ///< What one more vehicle on one leg costs at most, roughly. It is above 0.
    Period shortest_run = never;          ///< Of the legs that it can run.

private:
    [[nodiscard]] bool is_timed(int to) const { return timed_runs && to != place_of_rest(); }
    [[nodiscard]] double cost_in_haste(int from, int to, Period time) const;

    int places_;
    std::vector<Reach> reaches_;
};

}  // namespace muster::lns
