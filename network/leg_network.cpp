#include "muster/network/leg_network.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/network/leg_finder.hpp"
#include "muster/network/tolerances.hpp"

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
        Usage total{};
        for (std::size_t item = 0; item < items.size(); ++item) {
            const Usage& usage = transport.stowage[convoy][item][asset].usage;
            for (int d = 0; d < dimensions; ++d) total[d] += items[item].quantity * usage[d];
        }
        const double need = std::ranges::max(total);
        needs.push_back(problem.variant.whole_vehicles ? whole_vehicles_for(need) : need);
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

LegNetwork::LegNetwork(std::shared_ptr<const Transport> source, const StopToken& stop_token)
    : transport(std::move(source)), stop_of(1) {
    for (const ComponentId convoy : problem().components.ids()) {
        add_convoy(*this, convoy);
        greatest_need.push_back(greatest_needs(*transport, convoy));
    }
    legs = find_legs(*this, stop_token);
    for (const LegId id : legs.ids()) {
        stops[legs[id].from].out.push_back(id);
        stops[legs[id].to].in.push_back(id);
        convoys[convoy_of(legs[id])].legs.push_back(id);
    }
    for (const ComponentId convoy : convoys.ids()) convoys[convoy].size = size_of(*this, convoy);
    add_meetings(*this);
}

}  // namespace muster::legs
