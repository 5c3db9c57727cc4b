#include "muster/heuristics/annealing/catalog.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "muster/network/restriction.hpp"

namespace muster::annealing {
namespace {

/// The rounds in which windows and precedences narrow each other. Stopping sooner only leaves them wider.
constexpr int most_lag_passes = 200;

Pool pool_of(const Catalog& catalog, const legs::Families& families, AssetId id, const legs::Caution& caution,
             const StopToken& stop_token) {
    const Transport& transport = catalog.transport();
    const Asset& asset = catalog.problem().assets[id];
    double useful = 1;
    for (const ComponentId convoy : catalog.network().convoys.ids()) {
        useful += catalog.network().greatest_need[convoy][id] * catalog.network().convoys[convoy].stops();
    }
    const double count = std::min(asset.count, std::ceil(useful));
    Pool pool{id,
              id.index,
              asset.ready,
              catalog.problem().variant.whole_vehicles ? std::floor(count) : count,
              transport.scaled(asset.fixed_cost),
              families.rebate(id)};
    const auto cost = [&](ArcId arc) { return transport.scaled(transport.passages[arc][id].empty_cost); };
    auto paths = legs::EmptyRunFinder(transport, id, cost, caution.least_room).from(asset.location, stop_token);
    // A vehicle counts as it is drawn and as it leaves, so the whole pool may not get away in its first period.
    const bool crowded = 2 * pool.count > catalog.problem().nodes[asset.location].capacity[asset.group];
    for (const NodeId place : catalog.places) {
        const Period buffer = place == asset.location ? 0 : crowded ? catalog.caution : caution.buffer;
        pool.earliest.push_back(
            paths[place].empty() || pool.count <= 0 ? never : pool.ready + paths[place].front().time + buffer);
        pool.paths.push_back(std::move(paths[place]));
    }
    return pool;
}

/// The vehicles of a fleet on a leg that has any, on average over the loadings.
double usual_need(const Catalog& catalog, int fleet) {
    double vehicles = 0;
    double loadings = 0;
    for (const LoadingSet& set : *catalog.sets) {
        const auto k = std::ranges::find(set.fleets, fleet) - set.fleets.begin();
        for (const Loading& loading : set.loadings) {
            if (k == std::ssize(set.fleets) || loading.vehicles[k] <= 0) continue;
            vehicles += loading.vehicles[k];
            ++loadings;
        }
    }
    return loadings > 0 ? vehicles / loadings : 0;
}

/// Returns the fleet of each leader.
Table<AssetId, int> add_fleets(Catalog& catalog, const legs::Families& families, const StopToken& stop_token) {
    const Problem& problem = catalog.problem();
    Table<AssetId, int> fleet_of(problem.assets.size(), -1);
    for (const AssetId leader : problem.assets.ids()) {
        if (families.leader(leader) != leader) continue;
        fleet_of[leader] = static_cast<int>(catalog.fleets.size());
        const legs::Caution caution =
            catalog.caution > 0 ? legs::Caution{usual_need(catalog, fleet_of[leader]) / 2, catalog.caution - 1}
                                : legs::Caution{};
        const auto tariff = [&](ArcId arc) { return families.empty_cost(arc, leader); };
        Fleet& fleet = catalog.fleets.emplace_back(
            Fleet{leader,
                  problem.assets[leader].shared,
                  {},
                  {catalog.transport(), leader, catalog.places, tariff, caution, stop_token}});
        for (const AssetId member : families.members(leader))
            fleet.pools.push_back(pool_of(catalog, families, member, caution, stop_token));
        std::ranges::stable_sort(fleet.pools, {}, &Pool::fixed_cost);
        fleet.worth = fleet.pools.back().fixed_cost;
        catalog.ticks += std::ssize(catalog.places) * (5 + problem.arcs.count() / 8);
    }
    return fleet_of;
}

void note_cheapest_loading(const Catalog& catalog, LegOption& leg) {
    leg.cost_alone = infinity;
    for (int index = 0; index < std::ssize(leg.set->loadings); ++index) {
        double cost = 0;
        for (std::size_t k = 0; k < leg.costs.size(); ++k)
            cost += leg.set->loadings[index].vehicles[k] * (leg.costs[k] + catalog.fleets[leg.set->fleets[k]].worth);
        if (cost >= leg.cost_alone) continue;
        leg.cost_alone = cost;
        leg.cheapest = index;
    }
}

void add_legs(Catalog& catalog, const legs::Families& families, const Table<AssetId, int>& fleet_of,
              const StopToken& stop_token) {
    const legs::LegNetwork& network = catalog.network();
    std::map<std::pair<ComponentId, std::vector<int>>, const LoadingSet*> sets;
    std::map<std::vector<int>, int> paths;
    const auto place_of = [&](StopId stop) {
        return static_cast<int>(std::ranges::lower_bound(catalog.places, network.stops[stop].node) -
                                catalog.places.begin());
    };
    for (const legs::Leg& whole : network.legs) {
        if (stop_token.requested()) return;
        const legs::Leg leg = families.merged(whole);
        const ComponentId convoy = network.convoy_of(leg);
        LegOption& option = catalog.legs.emplace_back(
            LegOption{convoy, leg.from, leg.to, place_of(leg.from), place_of(leg.to), leg.timing.lag});
        option.first = leg.from == network.convoys[convoy].origin;
        option.last = leg.to == network.convoys[convoy].destination;
        std::vector<int> key;
        for (const auto& [arc, time] : leg.strides) key.insert(key.end(), {arc.index, time});
        option.path = paths.emplace(std::move(key), paths.size()).first->second;
        std::vector<int> fleets;
        for (const auto& [leader, cost] : leg.carriers) {
            fleets.push_back(fleet_of[leader]);
            option.costs.push_back(cost);
            const GroupId group = catalog.problem().assets[leader].group;
            option.room.push_back(leg.room[group]);
            option.tail_room.push_back(catalog.problem().nodes[network.stops[leg.from].node].capacity[group]);
        }
        const LoadingSet*& set = sets[{convoy, fleets}];
        if (set == nullptr) {
            set = &catalog.sets->emplace_back(
                find_loadings(*catalog.base, convoy, std::move(fleets), leg.assets(), stop_token));
            catalog.ticks += 5 + set->ticks;
        }
        option.set = set;
        note_cheapest_loading(catalog, option);
    }
    catalog.paths = static_cast<int>(paths.size());
    catalog.ticks += network.legs.count();
}

/// No leg starts before each item has a vehicle.
Period first_vehicles_at(const Catalog& catalog, const LegOption& leg) {
    Period last = 0;
    for (std::size_t item = 0; item < leg.set->stowage.front().size(); ++item) {
        Period first = never;
        for (std::size_t k = 0; k < leg.costs.size(); ++k) {
            const Stowage& stowage = leg.set->stowage[k][item];
            for (const Pool& pool : catalog.fleets[leg.set->fleets[k]].pools) {
                if (stowage.allowed) first = std::min(first, stowage.usage == Usage{} ? 0 : pool.earliest[leg.tail]);
            }
        }
        last = std::max(last, first);
    }
    return last;
}

/// Sets the windows of a convoy's legs from that of its arrival, and narrows that.
void set_leg_windows(Catalog& catalog, ComponentId id, Window& arrival, Table<StopId, Window>& at_stop) {
    const legs::Convoy& convoy = catalog.network().convoys[id];
    for (int position = 0; position < convoy.stops(); ++position) at_stop[convoy.stop(position)] = {never, -1};
    at_stop[convoy.origin].first = catalog.problem().components[id].earliest_departure;
    at_stop[convoy.destination].last = arrival.last;
    for (const LegId leg : convoy.legs) catalog.legs[leg].earliest = never;
    for (bool changed = true; std::exchange(changed, false);) {
        for (const LegId leg_id : convoy.legs) {
            LegOption& leg = catalog.legs[leg_id];
            const HeldHop* held = catalog.network().held_hop(catalog.network().legs[leg_id]);
            const Period ready = std::max({first_vehicles_at(catalog, leg), leg.last ? arrival.first - leg.time : 0,
                                           held != nullptr ? held->depart : 0});
            leg.earliest = std::max(ready, at_stop[leg.from].first);
            leg.latest = std::min(at_stop[leg.to].last, held != nullptr ? held->arrive : never) - leg.time;
            changed |= leg.earliest + leg.time < at_stop[leg.to].first ||
                       (leg.latest >= ready && leg.latest > at_stop[leg.from].last);
            at_stop[leg.to].first = std::min(at_stop[leg.to].first, leg.earliest + leg.time);
            if (leg.latest >= ready) at_stop[leg.from].last = std::max(at_stop[leg.from].last, leg.latest);
        }
    }
    arrival.first = at_stop[convoy.destination].first;
}

void set_windows(Catalog& catalog) {
    const Problem& problem = catalog.problem();
    Table<ComponentId, Window> arrivals;
    Table<StopId, Window> at_stop(catalog.network().stops.size());
    for (const ComponentId id : problem.components.ids()) {
        arrivals.push_back({problem.components[id].earliest_arrival, problem.components[id].latest_arrival});
        set_leg_windows(catalog, id, arrivals.back(), at_stop);
    }
    const Table<ComponentId, Window> alone = arrivals;
    bool changed = true;
    for (int pass = 0; pass < most_lag_passes && std::exchange(changed, false); ++pass) {
        for (const ComponentId id : problem.components.ids()) {
            for (const auto& [other, lag, after_other] : catalog.lags[id]) {
                const Period limit = after_other ? std::clamp(arrivals[other].first + lag, arrivals[id].first, never)
                                                 : std::clamp(arrivals[other].last - lag, -1, arrivals[id].last);
                changed |= std::exchange(after_other ? arrivals[id].first : arrivals[id].last, limit) != limit;
            }
        }
    }
    for (const ComponentId id : problem.components.ids()) {
        if (arrivals[id].first != alone[id].first || arrivals[id].last != alone[id].last)
            set_leg_windows(catalog, id, arrivals[id], at_stop);
    }
}

void measure_the_rest_of_each_route(Catalog& catalog) {
    const legs::LegNetwork& network = catalog.network();
    catalog.out.resize(network.stops.size());
    catalog.time_to_go.assign(network.stops.size(), never);
    catalog.cost_to_go.assign(network.stops.size(), infinity);
    for (const legs::Convoy& convoy : network.convoys) {
        catalog.time_to_go[convoy.destination] = 0;
        catalog.cost_to_go[convoy.destination] = 0;
        for (int pass = 1; pass < convoy.stops(); ++pass) {
            for (const LegId id : convoy.legs) {
                const LegOption& leg = catalog.legs[id];
                if (leg.earliest > leg.latest) continue;
                if (pass == 1) catalog.out[leg.from].push_back(id);
                catalog.time_to_go[leg.from] =
                    std::min(catalog.time_to_go[leg.from], leg.time + catalog.time_to_go[leg.to]);
                catalog.cost_to_go[leg.from] =
                    std::min(catalog.cost_to_go[leg.from], leg.cost_alone + catalog.cost_to_go[leg.to]);
            }
        }
        catalog.routable = catalog.routable && catalog.time_to_go[convoy.origin] < never;
    }
}

}  // namespace

Catalog::Catalog(std::shared_ptr<const legs::LegBase> source, const StopToken& stop_token)
    : base(std::move(source)), lags(problem().components.size()) {
    std::set<NodeId> nodes;
    for (const legs::ConvoyStop& stop : network().stops) nodes.insert(stop.node);
    places.assign(nodes.begin(), nodes.end());
    for (const Component& component : problem().components)
        last_arrival = std::max(last_arrival, component.latest_arrival);
    const auto add_lag = [&](ComponentId first, ComponentId then, Period lag) {
        lags[first].push_back({then, lag, false});
        lags[then].push_back({first, lag, true});
    };
    for (const Precedence& order : problem().precedence) {
        add_lag(order.first, order.then, order.min_lag);
        if (order.max_lag) add_lag(order.then, order.first, -*order.max_lag);
    }
    const legs::Families families(network(), legs::Families::Merge::near_prices);
    add_legs(*this, families, add_fleets(*this, families, stop_token), stop_token);
    if (stop_token.requested()) return;
    set_windows(*this);
    measure_the_rest_of_each_route(*this);
}

Catalog::Catalog(const Catalog& plain, int level, const StopToken& stop_token) : Catalog(plain) {
    caution = level;
    ticks = legs.count() / 4;
    fleets.clear();
    add_fleets(*this, legs::Families(network(), legs::Families::Merge::near_prices), stop_token);
}

}  // namespace muster::annealing
