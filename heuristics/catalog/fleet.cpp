#include "muster/heuristics/catalog/fleet.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace muster::lns {
namespace {

Pool pool_of(const legs::LegNetwork& network, const legs::Families& families, AssetId id,
             const std::vector<NodeId>& places, legs::PathWork& work, const StopToken& stop_token) {
    const Transport& transport = *network.transport;
    const Asset& asset = network.problem().assets[id];
    double useful = 1;
    for (const ComponentId convoy : network.convoys.ids())
        useful += std::ceil(network.greatest_need[convoy][id]) * network.convoys[convoy].stops();
    const double count = std::min(asset.count, useful);
    Pool pool{id, asset.ready, network.problem().variant.whole_vehicles ? std::floor(count) : count,
              transport.scaled(asset.fixed_cost), families.rebate(id)};
    const auto cost = [&](ArcId arc) { return transport.scaled(transport.passages[arc][id].empty_cost); };
    auto paths = legs::EmptyRunFinder(transport, id, cost).from(asset.location, stop_token, &work);
    for (const NodeId place : places) {
        pool.earliest.push_back(paths[place].empty() || pool.count <= 0 ? never
                                                                        : pool.ready + paths[place].front().time);
        pool.paths.push_back(std::move(paths[place]));
    }
    return pool;
}

}  // namespace

Fleet::Fleet(const legs::LegNetwork& network, const legs::Families& families, AssetId first,
             const std::vector<NodeId>& places, legs::PathWork& work, const StopToken& stop_token)
    : leader(first),
      group(network.problem().assets[first].group),
      shared(network.problem().assets[first].shared),
      empty_runs(
          *network.transport, first, places, [&](ArcId arc) { return families.empty_cost(arc, first); }, stop_token,
          &work),
      places_(static_cast<int>(places.size())) {
    for (const AssetId member : families.members(first))
        pools.push_back(pool_of(network, families, member, places, work, stop_token));
    std::ranges::stable_sort(pools, {}, &Pool::fixed_cost);
    worth = pools.back().fixed_cost;
    if (stop_token.requested() || work.exhausted()) return;
    const auto empty_cost = [&](ArcId arc) { return families.empty_cost(arc, first); };
    timed_runs = TimedRuns::find(*network.transport, *this, places, empty_cost, work, stop_token);
    for (int pool = 0; timed_runs && pool < std::ssize(pools); ++pool) {
        for (int to = 0; to < places_; ++to) pools[pool].earliest[to] = timed_runs->arrival(place_of_pool(pool), to, 0);
    }
    for (int from = 0; from < places_; ++from) {
        for (int to = 0; to < places_; ++to) {
            const auto runs = empty_runs.between(from, to);
            reaches_.push_back(runs.empty() ? Reach{} : Reach{runs.front().time, runs.back().time, runs.back().cost});
        }
        reaches_.push_back({0, 0, 0});
    }
    for (const Pool& pool : pools) {
        for (int to = 0; to < places_; ++to) {
            reaches_.push_back(pool.earliest[to] == never
                                   ? Reach{}
                                   : Reach{pool.earliest[to], pool.ready + pool.paths[to].back().time,
                                           pool.fixed_cost + pool.paths[to].back().prices.front()});
        }
        reaches_.push_back({0, 0, 0});
    }
}

const legs::Path& Fleet::path(int from, int to, Period time) const {
    if (from >= places_) return pools[from - places_].path_to(to, time);
    return *empty_runs.cheapest(from, to, std::max(time, reach(from, to).time)).path;
}

double Fleet::cost_in_haste(int from, int to, Period time) const {
    if (reach(from, to).time >= reach(from, to).leisure) return reach(from, to).cost;
    return (from >= places_ ? pools[from - places_].fixed_cost : 0) + path(from, to, time).prices.front();
}

bool Fleet::can_reach(int place) const {
    return std::ranges::any_of(pools, [&](const Pool& pool) { return pool.earliest[place] < never; });
}

}  // namespace muster::lns
