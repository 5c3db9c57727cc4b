#include "muster/lp/grid/stretches.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace muster::grid {
namespace {

std::set<Mode> modes_with_meetings(const legs::LegNetwork& network, ComponentId convoy) {
    std::set<Mode> modes;
    for (const legs::LegId leg : network.convoys[convoy].legs) {
        if (network.legs[leg].pooling == legs::Pooling::anywhere) modes.insert(network.legs[leg].mode);
    }
    return modes;
}

/// Rules 2 and 5: the assets that keep the pace, if between them they take every item.
std::vector<legs::Carrier> carriers_on(const Transport& transport, ComponentId convoy, ArcId arc, Period pace) {
    const auto& items = transport.stowage[convoy];
    std::vector<legs::Carrier> carriers;
    for (const AssetId asset : transport.problem.assets.ids()) {
        const Passage& passage = transport.passages[arc][asset];
        if (passage.open && passage.loaded_time <= pace &&
            std::ranges::any_of(items, [&](const auto& item) { return item[asset].allowed; }))
            carriers.push_back({asset, transport.scaled(passage.loaded_cost)});
    }
    const auto carried = [&](const Table<AssetId, Stowage>& item) {
        return std::ranges::any_of(carriers, [&](const legs::Carrier& carrier) { return item[carrier.asset].allowed; });
    };
    if (!std::ranges::all_of(items, carried)) carriers.clear();
    return carriers;
}

}  // namespace

std::set<Mode> modes_by_arc(const legs::LegNetwork& network, const GridTuning& tuning) {
    const Problem& problem = network.problem();
    std::map<Mode, double> paces;
    for (const ArcId arc : problem.arcs.ids())
        paces[problem.arcs[arc].mode] += static_cast<double>(network.transport->paces[arc].size());
    std::map<Mode, double> spare;
    for (const ComponentId convoy : network.convoys.ids()) {
        const std::set<Mode> modes = modes_with_meetings(network, convoy);
        for (const Mode mode : modes) spare[mode] -= paces[mode];
        for (const legs::LegId leg : network.convoys[convoy].legs) {
            if (modes.contains(network.legs[leg].mode)) spare[network.legs[leg].mode] += tuning.arcs_per_leg;
        }
    }
    std::set<Mode> by_arc;
    for (const auto& [mode, moves] : spare) {
        if (moves >= 0) by_arc.insert(mode);
    }
    return by_arc;
}

std::vector<Stretch> stretches_of(const legs::LegNetwork& network, ComponentId convoy, const std::set<Mode>& by_arc) {
    const Transport& transport = *network.transport;
    std::set<Mode> modes = modes_with_meetings(network, convoy);
    std::erase_if(modes, [&](Mode mode) { return !by_arc.contains(mode); });
    std::vector<Stretch> stretches;
    for (const legs::LegId id : network.convoys[convoy].legs) {
        const legs::Leg& leg = network.legs[id];
        if (modes.contains(leg.mode)) continue;
        stretches.push_back({network.stops[leg.from].node, network.stops[leg.to].node, leg.mode, leg.timing.lag,
                             leg.strides.front().arc, leg.pooling, leg.carriers, id});
    }
    for (const ArcId id : transport.problem.arcs.ids()) {
        const Arc& arc = transport.problem.arcs[id];
        // On an arc back to the same node, the convoy may as well wait.
        if (!modes.contains(arc.mode) || !transport.usable[convoy][id] || arc.from == arc.to) continue;
        for (const Period pace : transport.paces[id]) {
            std::vector<legs::Carrier> carriers = carriers_on(transport, convoy, id, pace);
            if (!carriers.empty())
                stretches.push_back(
                    {arc.from, arc.to, arc.mode, pace, id, legs::Pooling::whole_leg, std::move(carriers)});
        }
    }
    return stretches;
}

}  // namespace muster::grid
