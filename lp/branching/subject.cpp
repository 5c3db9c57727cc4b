#include "muster/lp/branching/subject.hpp"

#include <algorithm>
#include <numeric>

#include "muster/network/decision_type.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {

Subject subject_of(const LegNetwork& network, const Decision& decision) {
    using namespace decided;
    Subject subject;
    const auto add = [&](const std::vector<LegId>& legs) {
        subject.legs.insert(subject.legs.end(), legs.begin(), legs.end());
    };
    const int index = decision.first;
    switch (decision.type - decision.type % 2) {
        case visit:
            add(network.stops[StopId(index)].in);
            [[fallthrough]];
        case many:
            add(network.stops[StopId(index)].out);
            break;
        case leg:
            add({LegId(index)});
            break;
        case hop:
            for (const LegId other : network.stops[network.legs[LegId(index)].from].out)
                if (network.legs[LegId(index)].same_hop(network.legs[other])) subject.legs.push_back(other);
            break;
        case together:
            add({network.meetings[MeetingId(index)].one, network.meetings[MeetingId(index)].other});
            break;
        case joined:
            for (const std::vector<LegId>& legs : network.encounters[EncounterId(index)].legs) add(legs);
            break;
        case kept:
            for (const Event event : {decision.first, decision.second}) {
                if (event == time_zero) continue;
                const ConvoyStop& stop = network.stops[network.stop_of[event]];
                add(event == stop.arrival ? stop.in : stop.out);
                subject.events.push_back(event);
            }
            break;
        default:
            break;
    }
    return subject;
}

void add_stakes(const LegModel& model, const Domain& domain, const Flows& flows, const Decision& decision,
                Meaning& meaning) {
    const LegNetwork& network = model.network;
    const Subject subject = subject_of(network, decision);
    const double unit = 1 / std::max(tolerance::tiny, std::accumulate(flows.stake.begin(), flows.stake.end(), 0.0));
    double taken = 0;
    for (const LegId id : subject.legs) {
        if (!domain.open(id)) continue;
        ++meaning.open_legs;
        const double part = flows.taken[id];
        if (part <= tolerance::integer) continue;
        ++meaning.used_legs;
        const Leg& leg = network.legs[id];
        const Convoy& convoy = network.convoys[network.convoy_of(leg)];
        taken += part;
        meaning.from_origin += leg.from == convoy.origin ? part : 0;
        meaning.to_destination += leg.to == convoy.destination ? part : 0;
        meaning.pooled += leg.pooling != Pooling::none ? part : 0;
        meaning.duration += part * leg.timing.lag;
        meaning.stake += unit * flows.stake[id];
        for (const int carriage : carriages_of(model, id)) meaning.vehicles += flows.vehicles[carriage];
    }
    for (double* mean : {&meaning.from_origin, &meaning.to_destination, &meaning.pooled, &meaning.duration})
        *mean /= std::max(taken, tolerance::tiny);
    for (const auto& [timing, stake] : flows.handovers) {
        const auto touches = [&](Event event) { return std::ranges::count(subject.events, event) > 0; };
        if (timing.first != time_zero && (touches(timing.first) || touches(timing.then)))
            meaning.handover_stake += unit * stake;
    }
}

}  // namespace muster::legs
