#include "muster/heuristics/catalog/windows.hpp"

#include <algorithm>
#include <utility>

#include "muster/network/restriction.hpp"

namespace muster::lns {
namespace {

/// The rounds in which windows and precedences narrow each other. Stopping sooner only leaves them wider.
constexpr int most_lag_passes = 200;

/// No leg starts before each item has a vehicle.
Period first_vehicles_at(const Catalog& catalog, const LegOption& leg) {
    Period last = 0;
    for (std::size_t item = 0; item < leg.set->stowage.front().size(); ++item) {
        Period first = never;
        for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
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
            const Period ready = std::max(first_vehicles_at(catalog, leg), leg.last ? arrival.first - leg.time : 0);
            leg.earliest = leg.course->closures.next_open(std::max(ready, at_stop[leg.from].first));
            leg.latest = leg.course->closures.last_open(at_stop[leg.to].last - leg.time);
            changed |= leg.earliest + leg.time < at_stop[leg.to].first ||
                       (leg.latest >= ready && leg.latest > at_stop[leg.from].last);
            at_stop[leg.to].first = std::min(at_stop[leg.to].first, leg.earliest + leg.time);
            if (leg.latest >= ready) at_stop[leg.from].last = std::max(at_stop[leg.from].last, leg.latest);
        }
    }
    arrival.first = at_stop[convoy.destination].first;
}

}  // namespace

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

}  // namespace muster::lns
