#include "muster/lp/grid/tree/open_legs.hpp"

#include <algorithm>

namespace muster::grid {
namespace {

/// By station: whether the convoy can get there from this stop arc by arc, in one mode and by no other stop.
std::vector<bool> reached_by_arcs(const Problem& problem, const Journey& journey, int stop, Mode mode) {
    std::vector<bool> reached(journey.stations.size());
    for (bool changed = true; std::exchange(changed, false);) {
        for (const Move& move : journey.moves) {
            if (move.open() && move.leg == legs::LegId() && problem.arcs[move.arc].mode == mode && !reached[move.to] &&
                (move.from == stop || (!journey.is_stop(move.from) && reached[move.from])))
                reached[move.to] = changed = true;
        }
    }
    return reached;
}

void keep_legs(const legs::LegNetwork& network, const legs::Convoy& convoy, const Journey& journey,
               Table<legs::LegId, char>& kept) {
    for (const Move& move : journey.moves) {
        if (move.open() && move.leg != legs::LegId()) kept[move.leg] = 1;
    }
    std::map<std::pair<int, Mode>, std::vector<bool>> reached;
    for (const legs::LegId id : convoy.legs) {
        const legs::Leg& leg = network.legs[id];
        const int from = leg.from.index - convoy.origin.index;
        const auto [known, fresh] = reached.try_emplace({from, leg.mode});
        if (fresh) known->second = reached_by_arcs(network.problem(), journey, from, leg.mode);
        if (known->second[leg.to.index - convoy.origin.index]) kept[id] = 1;
    }
}

/// A move arrives when the walk that it stands for does, but may start later. So there is no earliest departure.
legs::LegSubset::StopTimes times_at(ComponentId convoy, const Journey& journey, int stop, Period periods) {
    legs::LegSubset::StopTimes times{convoy, journey.nodes[stop], {periods, -1}, -1};
    for (const Move& move : journey.moves) {
        if (move.open() && move.from == stop) times.last_departure = std::max(times.last_departure, move.last);
        if (move.open() && move.to == stop) {
            times.arrival = {std::min(times.arrival.first, move.first + move.time),
                             std::max(times.arrival.last, move.last + move.time)};
        }
    }
    return times;
}

}  // namespace

legs::LegSubset open_legs(const GridBound& grid) {
    const legs::LegNetwork& network = grid.base()->network;
    legs::LegSubset subset{Table<legs::LegId, char>(network.legs.size(), 0)};
    for (const ComponentId convoy : network.convoys.ids()) {
        const Journey& journey = grid.region().journeys[convoy.index];
        keep_legs(network, network.convoys[convoy], journey, subset.kept);
        // With closures a move may also arrive sooner than its walk.
        for (int stop = 0; stop <= journey.destination && !network.transport->has_closures; ++stop)
            subset.times.push_back(times_at(convoy, journey, stop, grid.model().periods));
    }
    return subset;
}

}  // namespace muster::grid
