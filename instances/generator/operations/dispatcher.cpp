#include "muster/instances/generator/operations/dispatcher.hpp"

#include <algorithm>
#include <set>

namespace muster::generator {

std::vector<double> Dispatch::draws(AssetId asset) const {
    std::vector<double> counts;
    double drawn = 0;
    for (const double needed : away[asset]) drawn += counts.emplace_back(std::max(0.0, needed - drawn));
    return counts;
}

Dispatcher::Dispatcher(const Problem& problem) : problem_(problem) {
    dispatch_.away.assign(problem.assets.size(), std::vector<double>(problem.horizon));
    // Each pool leads one team, so that a convoy can fall back on other vehicles when the usual ones are away.
    for (const AssetId leader : problem.assets.ids()) {
        const Asset& lead = problem.assets[leader];
        std::vector<AssetId> assets{leader};
        for (const AssetId id : problem.assets.ids()) {
            const Asset& asset = problem.assets[id];
            if (id != leader && !lead.shared && !asset.shared && asset.location == lead.location) assets.push_back(id);
        }
        empty_ways_.emplace_back(problem, std::vector{leader}, false);
        if (lead.carries != Carries::pax) teams_.push_back({assets, {problem, assets, true}});
    }
}

bool Dispatcher::book(const Component& component) {
    const std::vector<Hop> route = earliest_route(component);
    // Each hop was found alone, but two may count on the same vehicles.
    bool fits = !route.empty();
    for (const Hop& hop : route) fits = reserve(component, hop, 1) && fits;
    for (const Hop& hop : route) {
        if (fits) {
            carry(component, hop);
        } else {
            reserve(component, hop, -1);
        }
    }
    booked_ += fits ? 1 : 0;
    return fits;
}

/// Dijkstra's algorithm on the times of arrival at the convoy's stops.
std::vector<Dispatcher::Hop> Dispatcher::earliest_route(const Component& component) const {
    std::vector<Needs> needs(teams_.size());
    std::ranges::transform(teams_, needs.begin(), [&](const Team& team) { return needs_of(component, team); });
    std::set<NodeId> unsettled{component.destination};
    for (const NodeId node : problem_.nodes.ids()) {
        if (problem_.nodes[node].kind == NodeKind::transfer && node != component.origin) unsettled.insert(node);
    }
    Hop too_late;
    too_late.arrive = component.latest_arrival + 1;
    Table<NodeId, Hop> best(problem_.nodes.size(), too_late);
    best[component.origin].arrive = component.earliest_departure;
    for (NodeId from = component.origin; from != component.destination; unsettled.erase(from)) {
        for (const NodeId to : unsettled) {
            for (std::size_t team = 0; team < teams_.size(); ++team) {
                const Period time = teams_[team].ways.time(from, to);
                Hop hop{team, from, to, best[from].arrive, best[from].arrive + time};
                const Period last = std::min(best[to].arrive, best[component.destination].arrive) - 1 - time;
                if (find_chance(component, needs[team], last, hop)) best[to] = hop;
            }
        }
        from = *std::ranges::min_element(unsettled, {}, [&](NodeId node) { return best[node].arrive; });
        if (best[from].arrive > component.latest_arrival) return {};
    }
    std::vector<Hop> route;
    for (NodeId at = component.destination; at != component.origin; at = best[at].from) route.push_back(best[at]);
    return route;
}

bool Dispatcher::find_chance(const Component& component, const Needs& needs, Period last, Hop& hop) const {
    const Team& team = teams_[hop.team];
    if (needs.empty() || hop.depart > last || team.ways.passes(hop.from, hop.to, component.destination) ||
        (hop.from != component.origin && team.ways.passes(hop.from, hop.to, component.origin)))
        return false;
    Period depart = first_free(needs, hop, last);
    if (const auto open = team.open_trips.find({hop.from, hop.to}); open != team.open_trips.end()) {
        for (auto trip = open->second.lower_bound(hop.depart);
             !hop.joined && trip != open->second.end() && trip->first <= std::min(depart, last); ++trip) {
            std::vector<Vehicle> vehicles = dispatch_.trips[trip->second].vehicles;
            if (stow(problem_, booked_, component.items, {}, vehicles)) std::tie(depart, hop.joined) = *trip;
        }
    }
    hop.arrive += depart - hop.depart;
    hop.depart = depart;
    return depart <= last;
}

Period Dispatcher::first_free(const Needs& needs, const Hop& hop, Period last) const {
    Period depart = hop.depart;
    for (Period tried = -1; tried != depart && depart <= last;) {
        tried = depart;
        for (const auto& [id, count] : needs) {
            const Asset& asset = problem_.assets[id];
            const auto [leave, back] = absence(id, hop, tried);
            Period free = back;
            while (free > std::max(leave, asset.ready) && dispatch_.away[id][free - 1] + count <= asset.count) --free;
            depart = std::max(depart, tried + std::max(free, asset.ready) - leave);
        }
    }
    return depart;
}

std::pair<Period, Period> Dispatcher::absence(AssetId asset, const Hop& hop, Period depart) const {
    const NodeId home = problem_.assets[asset].location;
    const Period arrive = depart + teams_[hop.team].ways.time(hop.from, hop.to);
    return {depart - empty_ways_[asset].time(home, hop.from),
            std::min(problem_.horizon, arrive + empty_ways_[asset].time(hop.to, home))};
}

Dispatcher::Needs Dispatcher::needs_of(const Component& component, const Team& team) const {
    std::vector<Vehicle> vehicles;
    if (!stow(problem_, booked_, component.items, team.assets, vehicles)) return {};
    Needs needs;
    for (const Vehicle& vehicle : vehicles) ++needs[vehicle.asset];
    return needs;
}

bool Dispatcher::reserve(const Component& component, const Hop& hop, double sign) {
    if (hop.joined) return true;
    bool enough = true;
    for (const auto& [asset, count] : needs_of(component, teams_[hop.team])) {
        const auto [leave, back] = absence(asset, hop, hop.depart);
        for (Period period = leave; period < back; ++period) {
            dispatch_.away[asset][period] += sign * count;
            enough = enough && dispatch_.away[asset][period] <= problem_.assets[asset].count;
        }
    }
    return enough;
}

void Dispatcher::carry(const Component& component, const Hop& hop) {
    Team& team = teams_[hop.team];
    Trip& trip = hop.joined ? dispatch_.trips[*hop.joined] : dispatch_.trips.emplace_back();
    stow(problem_, booked_, component.items, team.assets, trip.vehicles);
    if (hop.joined) return;
    if (problem_.assets[team.assets.front()].shared)
        team.open_trips[{hop.from, hop.to}].emplace(hop.depart, dispatch_.trips.size() - 1);
    trip.loaded = team.ways.steps(hop.from, hop.to, hop.depart);
    for (const auto& [asset, count] : needs_of(component, team)) {
        const NodeId home = problem_.assets[asset].location;
        const auto [leave, back] = absence(asset, hop, hop.depart);
        trip.empty[asset] = empty_ways_[asset].steps(home, hop.from, leave);
        if (back < problem_.horizon)
            std::ranges::copy(empty_ways_[asset].steps(hop.to, home, hop.arrive),
                              std::back_inserter(trip.empty[asset]));
    }
}

Table<NodeId, double> peaks_of(const Problem& problem, const Dispatch& dispatch, GroupId group) {
    Table<NodeId, std::vector<double>> arrivals(problem.nodes.size(), std::vector<double>(problem.horizon));
    auto departures = arrivals;
    for (const AssetId asset : problem.assets.ids()) {
        if (problem.assets[asset].group != group) continue;
        std::vector<double>& at_home = arrivals[problem.assets[asset].location];
        std::ranges::transform(at_home, dispatch.draws(asset), at_home.begin(), std::plus());
    }
    const auto count = [&](const std::vector<Step>& steps) {
        for (const Step& step : steps) {
            ++departures[problem.arcs[step.arc].from][step.depart];
            ++arrivals[problem.arcs[step.arc].to][step.arrive];
        }
    };
    for (const Trip& trip : dispatch.trips) {
        for (const Vehicle& vehicle : trip.vehicles) {
            if (problem.assets[vehicle.asset].group != group) continue;
            count(trip.loaded);
            count(trip.empty.at(vehicle.asset));
        }
    }
    Table<NodeId, double> peaks(problem.nodes.size());
    for (const NodeId node : problem.nodes.ids()) {
        double staying = 0;
        for (Period period = 0; period < problem.horizon; ++period) {
            staying += arrivals[node][period] - departures[node][period];
            peaks[node] = std::max(peaks[node], arrivals[node][period] + departures[node][period] + staying);
        }
    }
    return peaks;
}

}  // namespace muster::generator
