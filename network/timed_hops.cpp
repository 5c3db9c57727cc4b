#include "muster/network/timed_hops.hpp"

#include <algorithm>

namespace muster::legs {

std::optional<std::vector<TimedHop>> hops_of(const LegNetwork& network, ComponentId convoy,
                                             std::span<const Step> steps) {
    std::vector<TimedHop> hops;
    StopId at = network.convoys[convoy].origin;
    Period departure = -1;
    for (const Step& step : steps) {
        const Arc& arc = network.problem().arcs[step.arc];
        if (departure < 0) departure = step.depart;
        if (!network.transport->is_stop(convoy, arc.to)) continue;
        const std::vector<LegId>& out = network.stops[at].out;
        const auto leg = std::ranges::find_if(out, [&](LegId id) {
            return network.legs[id].mode == arc.mode && network.stops[network.legs[id].to].node == arc.to;
        });
        if (leg == out.end()) return std::nullopt;
        hops.push_back({*leg, departure, step.depart + step.pace});
        at = network.legs[*leg].to;
        departure = -1;
    }
    return hops;
}

std::optional<std::vector<Decision>> decisions_of(const LegNetwork& network, const Timetable& timetable) {
    std::vector<Decision> decisions;
    const auto fix = [&](Event event, Period time) {
        decisions.push_back(decide::keep({time_zero, event, time}, true));
        decisions.push_back(decide::keep({event, time_zero, -time}, true));
    };
    for (const ComponentId convoy : timetable.ids()) {
        const auto hops = hops_of(network, convoy, timetable[convoy]);
        if (!hops) return std::nullopt;
        for (const auto& [leg, depart, arrive] : *hops) {
            decisions.push_back(decide::take_hop(leg, true));
            fix(network.legs[leg].timing.first, depart);
            fix(network.legs[leg].timing.then, arrive);
        }
    }
    return decisions;
}

}  // namespace muster::legs
