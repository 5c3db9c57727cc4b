#include "muster/network/leg_network.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/network/encounters.hpp"
#include "muster/network/leg_finder.hpp"
#include "muster/network/packing.hpp"

namespace muster::legs {
namespace {

void add_stop(LegNetwork& network, ComponentId convoy, NodeId node) {
    const Component& component = network.problem().components[convoy];
    const auto new_event = [&] {
        network.stop_of.emplace_back(network.stops.count());
        return network.events() - 1;
    };
    ConvoyStop stop{convoy, node};
    if (node != component.origin) stop.arrival = new_event();
    if (node != component.destination) stop.departure = new_event();
    network.stops.push_back(stop);
}

void add_convoy(LegNetwork& network, ComponentId convoy) {
    const Problem& problem = network.problem();
    const Component& component = problem.components[convoy];
    const StopId origin(network.stops.count());
    add_stop(network, convoy, component.origin);
    for (const NodeId node : problem.nodes.ids()) {
        const bool end = node == component.origin || node == component.destination;
        if (!end && network.transport->is_stop(convoy, node)) add_stop(network, convoy, node);
    }
    add_stop(network, convoy, component.destination);
    network.convoys.push_back({origin, StopId(network.stops.count() - 1)});
}

Table<AssetId, double> greatest_needs(const Transport& transport, ComponentId convoy) {
    const Problem& problem = transport.problem;
    const std::vector<Item>& items = problem.components[convoy].items;
    Table<AssetId, double> needs;
    for (const AssetId asset : problem.assets.ids()) {
        std::vector<Stowage> stowage;
        std::vector<double> quantities;
        for (std::size_t item = 0; item < items.size(); ++item) {
            stowage.push_back(transport.stowage[convoy][item][asset]);
            quantities.push_back(stowage.back().allowed ? items[item].quantity : 0);
        }
        const double need = std::ranges::max(load_of(stowage, quantities));
        if (problem.variant.packed_vehicles) {
            needs.push_back(vehicles_of(pack(stowage, quantities)));
        } else {
            needs.push_back(problem.variant.whole_vehicles ? whole_vehicles_for(need) : need);
        }
    }
    return needs;
}

double size_of(const LegNetwork& network, ComponentId convoy) {
    double size = 0;
    for (const LegId leg : network.convoys[convoy].legs) {
        for (const Carrier& carrier : network.legs[leg].carriers) {
            const double fixed = network.transport->scaled(network.problem().assets[carrier.asset].fixed_cost);
            size = std::max(size, network.greatest_need[convoy][carrier.asset] * (fixed + carrier.cost));
        }
    }
    return size;
}

void link_legs(LegNetwork& network) {
    for (const LegId id : network.legs.ids()) {
        const Leg& leg = network.legs[id];
        network.stops[leg.from].out.push_back(id);
        network.stops[leg.to].in.push_back(id);
        network.convoys[network.convoy_of(leg)].legs.push_back(id);
    }
    for (const ComponentId convoy : network.convoys.ids()) network.convoys[convoy].size = size_of(network, convoy);
}

void add_meetings(LegNetwork& network) {
    std::map<std::pair<ArcId, Period>, std::vector<LegId>> alike;
    for (const LegId id : network.legs.ids()) {
        const Leg& leg = network.legs[id];
        if (leg.pooling != Pooling::whole_leg) continue;
        std::vector<LegId>& others = alike[{leg.strides.front().arc, leg.timing.lag}];
        for (const LegId other : others) network.meetings.push_back({other, id});
        others.push_back(id);
    }
}

}  // namespace

LegNetwork::LegNetwork(std::shared_ptr<const Transport> source, const StopToken& stop_token, std::int64_t most_ticks)
    : transport(std::move(source)), stop_of(1), work{most_ticks} {
    for (const ComponentId convoy : problem().components.ids()) {
        add_convoy(*this, convoy);
        greatest_need.push_back(greatest_needs(*transport, convoy));
    }
    legs = find_legs(*this, work, stop_token);
    link_legs(*this);
}

LegNetwork::LegNetwork(const LegNetwork& whole, const Table<LegId, char>& kept)
    : transport(whole.transport), stop_of(1), greatest_need(whole.greatest_need) {
    Table<StopId, StopId> renamed(whole.stops.size());
    for (const Convoy& convoy : whole.convoys) {
        for (int position = 0; position < convoy.stops(); ++position) {
            const StopId id = convoy.stop(position);
            const ConvoyStop& stop = whole.stops[id];
            const auto is_kept = [&](LegId leg) { return kept[leg] != 0; };
            const bool touched = std::ranges::any_of(stop.in, is_kept) || std::ranges::any_of(stop.out, is_kept);
            if (!touched && id != convoy.origin && id != convoy.destination) continue;
            renamed[id] = StopId(stops.count());
            add_stop(*this, stop.convoy, stop.node);
        }
        convoys.push_back({renamed[convoy.origin], renamed[convoy.destination]});
    }
    for (const LegId id : whole.legs.ids()) {
        if (kept[id] == 0) continue;
        Leg& leg = legs.emplace_back(whole.legs[id]);
        leg.from = renamed[leg.from];
        leg.to = renamed[leg.to];
        leg.timing = {stops[leg.from].departure, stops[leg.to].arrival, leg.timing.lag};
    }
    link_legs(*this);
    add_meetings(*this);
    encounters = find_encounters(*this);
}

}  // namespace muster::legs
