#include "muster/network/restriction_of.hpp"

#include <algorithm>

namespace muster::legs {
namespace {

Window window_of(const TemporalNetwork& times, Event event) {
    return event == no_event ? Window{} : Window{times.earliest(event), times.latest(event)};
}

ConvoyLimit limit_of(const Domain& domain, const Convoy& convoy) {
    const LegNetwork& network = domain.network();
    ConvoyLimit limit;
    for (int position = 0; position < convoy.stops(); ++position) {
        const StopId id = convoy.stop(position);
        const ConvoyStop& stop = network.stops[id];
        if (!domain.possible(id)) continue;
        limit.stops.push_back({stop.node, domain.certain(id), window_of(domain.times(), stop.arrival),
                               window_of(domain.times(), stop.departure)});
    }
    for (const LegId id : convoy.legs) {
        const Leg& leg = network.legs[id];
        const Hop hop{network.stops[leg.from].node, network.stops[leg.to].node, leg.mode};
        const bool known = std::ranges::any_of(limit.hops, [&](const Hop& other) {
            return other.from == hop.from && other.to == hop.to && other.mode == hop.mode;
        });
        if (domain.open(id) && domain.possible(leg.from) && domain.possible(leg.to) && !known)
            limit.hops.push_back(hop);
    }
    return limit;
}

/// Whether a lag follows from two others. An event that is tied to either end does not count, or both would be dropped.
bool follows(const TemporalNetwork& times, Event first, Event then) {
    const auto tied = [&](Event one, Event other) { return times.lag(one, other) + times.lag(other, one) == 0; };
    for (Event middle = 0; middle < times.events(); ++middle) {
        if (!times.certain(middle) || (middle != time_zero && (tied(first, middle) || tied(middle, then)))) continue;
        if (times.lag(first, middle) + times.lag(middle, then) >= times.lag(first, then)) return true;
    }
    return false;
}

StopEvent stop_event(const LegNetwork& network, Event event) {
    const ConvoyStop& stop = network.stops[network.stop_of[event]];
    return {stop.convoy, stop.node, event == stop.departure};
}

}  // namespace

Restriction restriction_of(const Domain& domain) {
    const LegNetwork& network = domain.network();
    const TemporalNetwork& times = domain.times();
    Restriction restriction;
    for (const Convoy& convoy : network.convoys) restriction.convoys.push_back(limit_of(domain, convoy));
    for (Event first = 1; first < times.events(); ++first) {
        for (Event then = 1; then < times.events(); ++then) {
            if (first == then || !times.certain(first) || !times.certain(then) || follows(times, first, then)) continue;
            restriction.lags.push_back({stop_event(network, first), stop_event(network, then), times.lag(first, then)});
        }
    }
    return restriction;
}

}  // namespace muster::legs
