#include "muster/network/domain.hpp"

#include <algorithm>
#include <utility>

#include "muster/network/decision_type.hpp"

namespace muster::legs {
namespace {

using namespace decided;

/// Propagation nearly always settles in three passes. Ending it early only leaves more open.
constexpr int most_passes = 12;

}  // namespace

namespace decide {
Decision visit(StopId stop, bool yes) { return {yes ? Type::visit : skip, stop.index}; }
Decision take_leg(LegId leg, bool yes) { return {yes ? Type::leg : not_leg, leg.index}; }
Decision take_hop(LegId leg, bool yes) { return {yes ? hop : not_hop, leg.index}; }
Decision keep(const Timing& timing, bool yes) {
    return {yes ? kept : broken, timing.first, timing.then, static_cast<double>(timing.lag)};
}
Decision meet(MeetingId meeting, bool yes) { return {yes ? together : apart, meeting.index}; }
Decision at_least(int column, double value, LegId leg) { return {lower, column, leg.index, value}; }
Decision at_least(int column, double value) { return at_least(column, value, LegId()); }
Decision load_with(StopId stop, AssetId asset, double count, bool yes) {
    return {yes ? many : few, stop.index, asset.index, count};
}
Decision meet(EncounterId encounter, bool yes) { return {yes ? joined : not_joined, encounter.index}; }
Decision at_most(int column, double value) { return {upper, column, 0, value}; }
}  // namespace decide

Domain::Domain(const LegNetwork& network)
    : network_(&network),
      times_(network.events(), network.problem().horizon),
      open_(network.legs.size(), 1),
      apart_(network.meetings.size(), 0),
      encounters_(network.encounters.size(), 0) {
    const Problem& problem = network.problem();
    const auto arrival_of = [&](ComponentId convoy) {
        return network.stops[network.convoys[convoy].destination].arrival;
    };
    for (const ComponentId id : network.convoys.ids()) {
        const Convoy& convoy = network.convoys[id];
        const Component& component = problem.components[id];
        most_stops_ = std::max(most_stops_, convoy.stops());
        times_.require({time_zero, network.stops[convoy.origin].departure, component.earliest_departure});
        times_.require({time_zero, arrival_of(id), component.earliest_arrival});
        times_.require({arrival_of(id), time_zero, -component.latest_arrival});
        confirm(convoy.origin);
        confirm(convoy.destination);
    }
    for (const Precedence& order : problem.precedence) {
        times_.require({arrival_of(order.first), arrival_of(order.then), order.min_lag});
        if (order.max_lag) times_.require({arrival_of(order.then), arrival_of(order.first), -*order.max_lag});
    }
    travel_.assign(network.stops.size() * most_stops_, 0);
}

void Domain::apply(const Decision& decision) {
    switch (decision.type) {
        case visit:
            confirm(StopId(decision.first));
            break;
        case skip:
            exclude(StopId(decision.first));
            break;
        case leg:
        case not_leg:
        case hop:
        case not_hop:
            take(LegId(decision.first), decision.type >= hop, decision.type == leg || decision.type == hop);
            break;
        case kept:
            for (const Event event : {decision.first, decision.second}) {
                if (event != time_zero) confirm(network_->stop_of[event]);
            }
            times_.require(timing_of(decision));
            break;
        case broken:
            times_.require({decision.second, decision.first, 1 - timing_of(decision).lag});
            break;
        case together: {
            const auto [one, other] = network_->meetings[MeetingId(decision.first)];
            take(one, false, true);
            take(other, false, true);
            for (const Timing& timing : starting_together(*network_, MeetingId(decision.first))) times_.require(timing);
            break;
        }
        case apart:
            apart_[MeetingId(decision.first)] = 1;
            break;
        case joined:
            join(EncounterId(decision.first));
            break;
        case not_joined:
            encounters_[EncounterId(decision.first)] = -1;
            break;
        case lower:
            column_bounds_.push_back({decision.first, decision.value, infinity});
            if (LegId(decision.second) != LegId()) take(LegId(decision.second), false, true);
            break;
        case many:
            confirm(StopId(decision.first));
            pattern_bounds_.push_back({StopId(decision.first), AssetId(decision.second), decision.value, infinity});
            break;
        case few:
            pattern_bounds_.push_back({StopId(decision.first), AssetId(decision.second), 0, decision.value - 1});
            break;
        default:
            column_bounds_.push_back({decision.first, 0, decision.value});
    }
}

void Domain::forget_columns(int first) {
    std::erase_if(column_bounds_, [&](const ColumnBound& bound) { return bound.column >= first; });
}

bool Domain::open(MeetingId meeting) const {
    const auto [one, other] = network_->meetings[meeting];
    return apart_[meeting] == 0 && open(one) && open(other) &&
           std::ranges::all_of(starting_together(*network_, meeting),
                               [&](const Timing& timing) { return times_.fits(timing); });
}

bool Domain::open(EncounterId encounter) const {
    const auto& [hops, ways] = network_->encounters[encounter];
    const auto any_open = [&](const std::vector<LegId>& legs) {
        return std::ranges::any_of(legs, [&](LegId leg) { return open(leg); });
    };
    const auto fits = [&](const std::array<Timing, 4>& way) {
        return std::ranges::all_of(way, [&](const Timing& timing) { return times_.fits(timing); });
    };
    return encounters_[encounter] >= 0 && std::ranges::all_of(hops, any_open) && std::ranges::any_of(ways, fits);
}

void Domain::join(EncounterId id) {
    encounters_[id] = 1;
    const auto& [hops, ways] = network_->encounters[id];
    for (const std::vector<LegId>& legs : hops) take(legs.front(), true, true);
    for (std::size_t k = 0; k < ways.front().size(); ++k) {
        const Timing least = std::ranges::min(ways, {}, [&](const auto& way) { return way[k].lag; })[k];
        confirm(network_->stop_of[least.then]);
        times_.require(least);
    }
}

bool Domain::forced(LegId leg, bool any_path) const {
    const Leg& chosen = network_->legs[leg];
    return certain(chosen.from) && std::ranges::all_of(network_->stops[chosen.from].out, [&](LegId other) {
               return !open(other) || other == leg || (any_path && chosen.same_hop(network_->legs[other]));
           });
}

bool Domain::settled(EncounterId encounter) const {
    return std::ranges::all_of(network_->encounters[encounter].legs,
                               [&](const std::vector<LegId>& legs) { return forced(legs.front(), true); });
}

std::size_t Domain::travel_cell(StopId from, StopId to) const {
    const StopId origin = network_->convoys[network_->stops[from].convoy].origin;
    return static_cast<std::size_t>(from.index) * most_stops_ + (to.index - origin.index);
}

bool Domain::may_precede(StopId first, StopId then) const {
    const Event departure = network_->stops[first].departure;
    const Event arrival = network_->stops[then].arrival;
    return departure != no_event && arrival != no_event &&
           times_.fits({departure, arrival, travel_[travel_cell(first, then)]});
}

std::int64_t Domain::ticks() const {
    const std::int64_t events = network_->events();
    return 1 + events * (network_->legs.count() + events * events / 16) / 150;
}

bool Domain::confirm(StopId stop) {
    bool changed = false;
    for (const Event event : {network_->stops[stop].arrival, network_->stops[stop].departure}) {
        if (event != no_event) changed |= times_.confirm(event);
    }
    return changed;
}

bool Domain::exclude(StopId stop) {
    bool changed = false;
    for (const Event event : {network_->stops[stop].arrival, network_->stops[stop].departure}) {
        if (event != no_event) changed |= times_.exclude(event);
    }
    return changed;
}

bool Domain::close(LegId leg) { return std::exchange(open_[leg], 0) != 0; }

void Domain::take(LegId chosen, bool any_path, bool yes) {
    const Leg& path = network_->legs[chosen];
    for (const LegId other : network_->stops[path.from].out) {
        if ((other == chosen || (any_path && path.same_hop(network_->legs[other]))) != yes) close(other);
    }
    if (yes) confirm(path.from);
}

/// A leg is out if its time does not fit, or if it leaves no place in the route for a stop that is certain.
bool Domain::close_unfit_legs(const Convoy& convoy) {
    bool changed = false;
    for (const LegId id : convoy.legs) {
        if (!open(id)) continue;
        const Leg& path = network_->legs[id];
        bool fit = times_.possible(path.timing.first) && times_.possible(path.timing.then) &&
                   times_.fits(path.timing) &&
                   (!path.closures.any() || soonest_end(path) <= times_.latest(path.timing.then));
        for (int position = 1; fit && position + 1 < convoy.stops(); ++position) {
            const StopId stop = convoy.stop(position);
            if (stop == path.from || stop == path.to || !certain(stop)) continue;
            fit = may_precede(stop, path.from) || may_precede(path.to, stop);
        }
        if (!fit) changed |= close(id);
    }
    return changed;
}

void Domain::measure_travel(const Convoy& convoy) {
    const int stops = convoy.stops();
    Period* const table = &travel_[travel_cell(convoy.origin, convoy.origin)];
    const auto travel = [&](int from, int to) -> Period& { return table[from * most_stops_ + to]; };
    std::fill_n(table, stops * most_stops_, never);
    for (const LegId id : convoy.legs) {
        const Leg& path = network_->legs[id];
        Period& least = travel(path.from.index - convoy.origin.index, path.to.index - convoy.origin.index);
        if (open(id)) least = std::min(least, path.timing.lag);
    }
    for (int via = 1; via + 1 < stops; ++via) {
        for (int from = 0; from + 1 < stops; ++from) {
            if (travel(from, via) == never) continue;
            for (int to = 1; to < stops; ++to)
                travel(from, to) = std::min(travel(from, to), travel(from, via) + travel(via, to));
        }
    }
}

/// Two stops that can be visited in one order only are at least their travel time apart.
bool Domain::order_stops(const Convoy& convoy) {
    bool changed = false;
    for (int from = 0; from + 1 < convoy.stops(); ++from) {
        for (int to = 1; to < convoy.stops(); ++to) {
            const StopId first = convoy.stop(from);
            const StopId then = convoy.stop(to);
            if (from == to || !possible(first) || !possible(then) || may_precede(then, first)) continue;
            const Period travel = std::min(travel_[travel_cell(first, then)], network_->problem().horizon);
            changed |= times_.require({network_->stops[first].departure, network_->stops[then].arrival, travel});
        }
    }
    return changed;
}

Period Domain::soonest_end(const Leg& leg) const {
    return leg.binding_closures().next_open(times_.earliest(leg.timing.first)) + leg.timing.lag;
}

/// Between a departure and the next arrival, one of the open legs must find a start that is not closed.
bool Domain::follow_closures(const ConvoyStop& stop, bool arriving) {
    Period least = never;
    for (const LegId id : arriving ? stop.in : stop.out) {
        if (!open(id)) continue;
        const Leg& path = network_->legs[id];
        const Period last_start = path.binding_closures().last_open(times_.latest(path.timing.then) - path.timing.lag);
        least = std::min(least, arriving ? soonest_end(path) : -last_start);
    }
    return times_.require(arriving ? Timing{time_zero, stop.arrival, least} : Timing{stop.departure, time_zero, least});
}

/// A convoy that visits a stop arrives by one of the open legs into it, and leaves by one of those out of it.
bool Domain::follow_legs(StopId id, bool arriving) {
    const ConvoyStop& stop = network_->stops[id];
    const Event event = arriving ? stop.arrival : stop.departure;
    if (event == no_event) return false;
    if (!times_.possible(event)) return exclude(id);
    scratch_.clear();
    for (const LegId leg : arriving ? stop.in : stop.out) {
        if (open(leg)) scratch_.push_back(network_->legs[leg].timing);
    }
    if (scratch_.empty()) return exclude(id);
    bool changed = arriving ? times_.require_one_into(scratch_) : times_.require_one_out_of(scratch_);
    if (network_->transport->has_closures) changed |= follow_closures(stop, arriving);

    const auto far_end = [&](const Timing& timing) { return arriving ? timing.first : timing.then; };
    const Event only = far_end(scratch_.front());
    if (certain(id) && std::ranges::all_of(scratch_, [&](const Timing& timing) { return far_end(timing) == only; })) {
        const StopId neighbour = network_->stop_of[only];
        changed |= confirm(neighbour);
        for (const LegId leg : arriving ? network_->stops[neighbour].out : network_->stops[neighbour].in) {
            if ((arriving ? network_->legs[leg].to : network_->legs[leg].from) != id) changed |= close(leg);
        }
    }
    if (stop.arrival != no_event && stop.departure != no_event) {
        const Timing stay{stop.arrival, stop.departure, 0};
        changed |= times_.require(stay);
        changed |= arriving ? times_.require_one_into({&stay, 1}) : times_.require_one_out_of({&stay, 1});
    }
    return changed;
}

bool Domain::propagate() {
    bool changed = true;
    for (int pass = 0; changed && pass < most_passes; ++pass) {
        changed = false;
        for (const Convoy& convoy : network_->convoys) {
            if (!times_.consistent()) return false;
            changed |= close_unfit_legs(convoy);
            measure_travel(convoy);
            changed |= order_stops(convoy);
            for (int at = 0; at < convoy.stops() && times_.consistent(); ++at)
                changed |= follow_legs(convoy.stop(at), true);
            for (int at = convoy.stops() - 1; at >= 0 && times_.consistent(); --at)
                changed |= follow_legs(convoy.stop(at), false);
        }
    }
    return times_.consistent();
}

}  // namespace muster::legs
