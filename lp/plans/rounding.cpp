#include "muster/lp/plans/rounding.hpp"

#include <algorithm>
#include <utility>

namespace muster::legs {
namespace {

/// Takes the leg out of a stop that the flows favour, or failing that the next best that leaves a plan possible.
std::optional<LegId> take_best_leg(Domain& domain, StopId stop, const Flows& flows, Work& work) {
    const LegNetwork& network = domain.network();
    std::vector<LegId> legs = network.stops[stop].out;
    std::erase_if(legs, [&](LegId leg) { return !domain.open(leg); });
    const StopId destination = network.convoys[network.stops[stop].convoy].destination;
    std::ranges::stable_sort(legs, {}, [&](LegId leg) {
        return std::pair{-flows.taken[leg], network.legs[leg].to != destination};
    });
    for (const LegId leg : legs) {
        if (domain.forced(leg, false)) return leg;
        Domain trial = domain;
        trial.apply(decide::take_leg(leg, true));
        work.ticks += trial.ticks() / 2;
        if (!trial.propagate()) continue;
        domain = std::move(trial);
        return leg;
    }
    return std::nullopt;
}

}  // namespace

std::optional<LegTimetable> round_flows(const LegModel& model, Domain domain, const Flows& flows, Work& work) {
    const LegNetwork& network = domain.network();
    Routes routes;
    for (const Convoy& convoy : network.convoys) {
        std::vector<LegId>& route = routes.emplace_back();
        for (StopId at = convoy.origin; at != convoy.destination; at = network.legs[route.back()].to) {
            const std::optional<LegId> leg = take_best_leg(domain, at, flows, work);
            if (!leg || std::ssize(route) == convoy.stops()) return std::nullopt;
            route.push_back(*leg);
        }
    }
    TemporalNetwork times = domain.times();
    const auto keep_if_possible = [&](const Timing& timing) {
        if (times.certain(timing.first) && times.certain(timing.then) && times.fits(timing)) times.require(timing);
    };
    for (const Reliance& handover : flows.handovers) keep_if_possible(handover.timing);
    for (const auto& [meeting, stake] : flows.meetings)
        std::ranges::for_each(starting_together(network, meeting), keep_if_possible);
    // A convoy that has lost its vehicles on the way here needs time to get others from a pool.
    for (const Timing& draw : model.first_draws) keep_if_possible(draw);
    return earliest_timetable(network, routes, times);
}

}  // namespace muster::legs
