#include "muster/lp/branching/candidates.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// The distance of a side that does not move the solution at once, but narrows what the next LP can do.
constexpr double least_distance = 0.01;

double size_at(const LegNetwork& network, Event event) {
    return event == time_zero ? 0 : network.convoys[network.stops[network.stop_of[event]].convoy].size;
}

/// The first leg of the hop, which names it.
LegId hop_of(const LegNetwork& network, LegId id) {
    const Leg& leg = network.legs[id];
    return *std::ranges::find_if(network.stops[leg.from].out,
                                 [&](LegId other) { return leg.same_hop(network.legs[other]); });
}

/// A timing that the solution relies on, and the stake of those that it clashes with.
struct Claim : Reliance {
    LegId leg{};
    MeetingId meeting{};
    double against = 0;
};

std::vector<Claim> open_claims(const Domain& domain, const Flows& flows) {
    const LegNetwork& network = domain.network();
    const TemporalNetwork& times = domain.times();
    std::vector<Claim> claims;
    const auto add = [&](const Claim& claim) {
        const Timing& timing = claim.timing;
        if (!times.implies(timing) || !times.certain(timing.first) || !times.certain(timing.then))
            claims.push_back(claim);
    };
    for (const Reliance& handover : flows.handovers) add({handover});
    for (const LegId leg : network.legs.ids()) {
        if (flows.taken[leg] > tolerance::integer) add({{network.legs[leg].timing, flows.stake[leg]}, leg});
    }
    for (const auto& [meeting, stake] : flows.meetings) {
        for (const Timing& timing : starting_together(network, meeting)) add({{timing, stake}, {}, meeting});
    }
    for (auto one = claims.begin(); one != claims.end(); ++one) {
        for (auto other = one + 1; other != claims.end(); ++other) {
            if (!times.clash(one->timing, other->timing)) continue;
            one->against += other->stake;
            other->against += one->stake;
        }
    }
    return claims;
}

/// Distances in time splits are stakes, as parts of the whole solution's.
Candidate time_split(const LegNetwork& network, SplitKind kind, const Timing& timing, double lost_if_no,
                     double lost_if_yes) {
    const double size = std::max(size_at(network, timing.first), size_at(network, timing.then));
    return {kind,
            key_of(kind, timing.first, timing.then),
            std::min({lost_if_no, lost_if_yes, 0.5}),
            size,
            {decide::keep(timing, false), decide::keep(timing, true)},
            {std::max(lost_if_no, least_distance), std::max(lost_if_yes, least_distance)},
            lost_if_no >= lost_if_yes ? 1 : 0};
}

/// The period at which to split an event's window so that both sides lose the most.
void add_best_window_split(const Domain& domain, Event event, const std::vector<Claim>& claims, double unit,
                           std::vector<Candidate>& candidates) {
    const TemporalNetwork& times = domain.times();
    std::vector<std::pair<Period, double>> not_before;
    std::vector<std::pair<Period, double>> not_after;
    for (const Claim& claim : claims) {
        const auto [first, then, lag] = claim.timing;
        const Period from = times.earliest(first) + lag + times.lag(then, event);
        const Period until = times.latest(then) - lag - times.lag(event, first);
        if (from > times.earliest(event))
            not_before.emplace_back(std::min(from, times.latest(event)), claim.stake * unit);
        if (until < times.latest(event))
            not_after.emplace_back(std::max(until, times.earliest(event)), claim.stake * unit);
    }
    const Period first = times.earliest(event);
    const Period last = times.latest(event);
    struct Choice {
        Period from = 0;  ///< The first period of the later side.
        double if_early = 0, if_late = 0;
    } best;
    const auto consider = [&](Period from) {
        if (from <= first || from > last) return;
        Choice choice{from};
        for (const auto& [soonest, stake] : not_before) choice.if_early += soonest >= from ? stake : 0;
        for (const auto& [latest, stake] : not_after) choice.if_late += latest < from ? stake : 0;
        // An even split narrows both windows, and narrow windows make strong cuts.
        const double balance = 2 * std::sqrt(1.0 * (last - from + 1) * (from - first)) / (last - first + 1);
        choice.if_early *= balance;
        choice.if_late *= balance;
        if (choice.if_early * choice.if_late > best.if_early * best.if_late) best = choice;
    };
    consider((first + last + 1) / 2);
    for (const auto& [soonest, stake] : not_before) consider(soonest);
    for (const auto& [latest, stake] : not_after) consider(latest + 1);
    if (best.if_early > 0) add_window_split(domain, event, best.from, best.if_early, best.if_late, candidates);
}

}  // namespace

bool fractional(double value) { return value > tolerance::integer && value < 1 - tolerance::integer; }

std::uint64_t key_of(SplitKind kind, int first, int second) {
    return mix(mix(static_cast<std::uint64_t>(kind), first), second);
}

Candidate yes_or_no(SplitKind kind, std::uint64_t key, double value, double size, const Decision& no,
                    const Decision& yes) {
    return {kind,
            key,
            std::min(value, 1 - value),
            size,
            {no, yes},
            {std::max(value, least_distance), std::max(1 - value, least_distance)},
            value >= 0.5 ? 1 : 0};
}

Candidate leg_split(const LegNetwork& network, LegId leg, bool whole_hop, double value) {
    const double size = size_at(network, network.legs[leg].timing.first);
    const auto take = whole_hop ? decide::take_hop : decide::take_leg;
    return yes_or_no(SplitKind::leg, key_of(SplitKind::leg, leg.index, whole_hop ? 1 : 0), value, size,
                     take(leg, false), take(leg, true));
}

void add_window_split(const Domain& domain, Event event, Period from, double lost_if_early, double lost_if_late,
                      std::vector<Candidate>& candidates) {
    const LegNetwork& network = domain.network();
    candidates.push_back(
        time_split(network, SplitKind::time_window, {time_zero, event, from}, lost_if_early, lost_if_late));
    if (event != network.stops[network.stop_of[event]].departure) return;
    const Timing not_at_once{time_zero, event, domain.times().earliest(event) + 1};
    candidates.push_back(time_split(network, SplitKind::single_y, not_at_once, lost_if_early, least_distance));
}

void add_route_splits(const Domain& domain, const Flows& flows, std::vector<Candidate>& candidates) {
    const LegNetwork& network = domain.network();
    for (const StopId id : network.stops.ids()) {
        const ConvoyStop& stop = network.stops[id];
        double visit = 0;
        for (const LegId leg : stop.out) visit += flows.taken[leg];
        if (visit <= tolerance::integer) continue;
        if (fractional(visit)) {
            candidates.push_back(yes_or_no(SplitKind::visit, key_of(SplitKind::visit, id.index), visit,
                                           size_at(network, stop.event()), decide::visit(id, false),
                                           decide::visit(id, true)));
        }
        std::vector<LegId> hops;
        for (const LegId leg : stop.out) {
            if (!fractional(flows.taken[leg])) continue;
            double hop = 0;
            for (const LegId other : stop.out)
                hop += network.legs[leg].same_hop(network.legs[other]) ? flows.taken[other] : 0;
            if (hop > flows.taken[leg] + tolerance::integer)
                candidates.push_back(leg_split(network, leg, false, flows.taken[leg]));
            const LegId name = hop_of(network, leg);
            if (!fractional(hop) || std::ranges::count(hops, name) > 0) continue;
            hops.push_back(name);
            candidates.push_back(leg_split(network, name, true, hop));
        }
    }
}

void add_time_splits(const Domain& domain, const Flows& flows, TimeSplits which, std::vector<Candidate>& candidates) {
    const LegNetwork& network = domain.network();
    const std::vector<Claim> claims = open_claims(domain, flows);
    const double unit = 1 / std::max(1.0, std::ranges::max(flows.stake));
    MeetingId last_meeting;
    for (const Claim& claim : claims) {
        if (claim.against == 0 && which != TimeSplits::all) continue;
        const double against = claim.against * unit;
        if (claim.leg != LegId()) {
            if (fractional(flows.taken[claim.leg]) || domain.forced(claim.leg, false)) continue;
            const bool whole_hop = !domain.forced(claim.leg, true);
            Candidate& split = candidates.emplace_back(
                leg_split(network, whole_hop ? hop_of(network, claim.leg) : claim.leg, whole_hop, 1));
            split.distance[1] = std::clamp(against, least_distance, 1.0);
            split.violation = std::min(against, 0.5);
        } else if (claim.meeting != MeetingId()) {
            if (std::exchange(last_meeting, claim.meeting) == claim.meeting) continue;
            Candidate& split = candidates.emplace_back(
                time_split(network, SplitKind::sharing, claim.timing, claim.stake * unit, against));
            split.sides = {decide::meet(claim.meeting, false), decide::meet(claim.meeting, true)};
        } else {
            const SplitKind kind = claim.timing.first == time_zero ? SplitKind::time_window : SplitKind::order;
            candidates.push_back(time_split(network, kind, claim.timing, claim.stake * unit, against));
        }
    }
    for (const ConvoyStop& stop : network.stops) {
        if (!domain.times().certain(stop.event()) || which == TimeSplits::clashes) continue;
        for (const Event event : {stop.arrival, stop.departure}) {
            if (event != no_event) add_best_window_split(domain, event, claims, unit, candidates);
        }
    }
}

void add_order_split(const Domain& domain, const Timing& timing, std::vector<Candidate>& candidates) {
    candidates.push_back(time_split(domain.network(), SplitKind::order, timing, least_distance, least_distance));
}

void add_settling_splits(const Domain& domain, const Flows& flows, std::vector<Candidate>& candidates) {
    const LegNetwork& network = domain.network();
    for (const LegId leg : network.legs.ids()) {
        if (flows.taken[leg] <= tolerance::integer || domain.forced(leg, true)) continue;
        candidates.push_back(leg_split(network, hop_of(network, leg), true, std::min(1.0, flows.taken[leg])));
    }
}

void add_encounter_splits(const LegModel& model, const Domain& domain, const Flows& flows, bool hops_only,
                          std::vector<Candidate>& candidates) {
    const Table<EncounterId, double> stakes = encounter_stakes(model, flows);
    const double unit = 1 / std::max(1.0, std::ranges::max(flows.stake));
    const LegNetwork& network = domain.network();
    std::map<LegId, double> hops;
    std::vector<Candidate> meetings;
    for (const EncounterId id : stakes.ids()) {
        if (stakes[id] == 0 || domain.decided(id) || !domain.open(id)) continue;
        for (const std::vector<LegId>& legs : network.encounters[id].legs) {
            if (!domain.forced(legs.front(), true)) hops[hop_of(network, legs.front())] += stakes[id];
        }
        meetings.push_back(yes_or_no(SplitKind::sharing, key_of(SplitKind::sharing, id.index, -1), 0.5, 0,
                                     decide::meet(id, false), decide::meet(id, true)));
        meetings.back().distance[0] = std::max(least_distance, unit * stakes[id]);
    }
    for (const auto& [hop, stake] : hops)
        candidates.emplace_back(leg_split(network, hop, true, 1)).distance[1] = std::max(least_distance, unit * stake);
    if (hops.empty() && !hops_only) candidates.insert(candidates.end(), meetings.begin(), meetings.end());
}

void add_halving_split(const Domain& domain, Period width, std::vector<Candidate>& candidates) {
    const TemporalNetwork& times = domain.times();
    Event widest = no_event;
    for (Event event = 1; event < times.events(); ++event) {
        const Period periods = times.latest(event) - times.earliest(event) + 1;
        if (!times.certain(event) || periods <= width) continue;
        width = periods;
        widest = event;
    }
    if (widest == no_event) return;
    const Timing later_half{time_zero, widest, times.earliest(widest) + width / 2};
    candidates.push_back(
        time_split(domain.network(), SplitKind::time_window, later_half, least_distance, least_distance));
}

}  // namespace muster::legs
