#include "muster/network/leg_timetable.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

#include "muster/network/travel_times.hpp"

namespace muster::legs {
namespace {

/// A convoy's walk from one stop to the next.
struct Walk {
    LegId leg;  ///< The first leg between those stops in that mode.
    Period depart = 0, arrive = 0;
};

/// Empty if the network has no leg for one of them.
std::optional<std::vector<Walk>> walks_of(const LegNetwork& network, ComponentId convoy, std::span<const Step> steps) {
    std::vector<Walk> walks;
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
        walks.push_back({*leg, departure, step.depart + step.pace});
        at = network.legs[*leg].to;
        departure = -1;
    }
    return walks;
}

}  // namespace

std::vector<Step> steps_of(const LegNetwork& network, TimedLeg run) {
    std::vector<Step> steps;
    for (const auto& [arc, pace, wait] : network.legs[run.leg].strides) {
        steps.push_back({arc, run.start + wait, pace});
        run.start += wait + pace;
    }
    return steps;
}

Timetable timetable_of(const LegNetwork& network, const LegTimetable& timetable) {
    Timetable steps(timetable.size());
    for (const ComponentId convoy : timetable.ids()) {
        for (const TimedLeg run : timetable[convoy])
            std::ranges::copy(steps_of(network, run), std::back_inserter(steps[convoy]));
    }
    return steps;
}

std::optional<LegTimetable> on_legs(const LegNetwork& network, const Timetable& timetable,
                                    const std::function<bool(LegId)>& usable) {
    LegTimetable runs(timetable.size());
    for (const ComponentId convoy : timetable.ids()) {
        const auto walks = walks_of(network, convoy, timetable[convoy]);
        if (!walks) return std::nullopt;
        for (const auto& [first, depart, arrive] : *walks) {
            std::optional<TimedLeg> slowest;
            for (const LegId id : network.stops[network.legs[first].from].out) {
                if (usable && !usable(id)) continue;
                const Period start = arrive - network.legs[id].timing.lag;
                if (network.legs[id].same_hop(network.legs[first]) && start >= depart &&
                    !network.legs[id].closures.holds(start) && (!slowest || start < slowest->start))
                    slowest = {id, start};
            }
            if (!slowest) return std::nullopt;
            runs[convoy].push_back(*slowest);
        }
    }
    return runs;
}

std::vector<Period> event_times(const LegNetwork& network, const LegTimetable& timetable) {
    std::vector<Period> times(network.events(), never);
    times[time_zero] = 0;
    for (const std::vector<TimedLeg>& route : timetable) {
        for (const auto& [leg, start] : route) {
            const auto [departure, arrival, time] = network.legs[leg].timing;
            times[departure] = start;
            times[arrival] = start + time;
        }
    }
    return times;
}

std::optional<Domain> fixed_to(Domain domain, const LegTimetable& timetable) {
    for (const std::vector<TimedLeg>& route : timetable) {
        for (const auto& [leg, start] : route) {
            const auto [departure, arrival, time] = domain.network().legs[leg].timing;
            domain.apply(decide::take_leg(leg, true));
            domain.apply(decide::keep({time_zero, departure, start}, true));
            domain.apply(decide::keep({arrival, time_zero, -start - time}, true));
        }
    }
    return domain.propagate() ? std::optional(std::move(domain)) : std::nullopt;
}

std::optional<std::vector<Decision>> decisions_of(const LegNetwork& network, const Timetable& timetable) {
    std::vector<Decision> decisions;
    const auto fix = [&](Event event, Period time) {
        decisions.push_back(decide::keep({time_zero, event, time}, true));
        decisions.push_back(decide::keep({event, time_zero, -time}, true));
    };
    for (const ComponentId convoy : timetable.ids()) {
        const auto walks = walks_of(network, convoy, timetable[convoy]);
        if (!walks) return std::nullopt;
        for (const auto& [leg, depart, arrive] : *walks) {
            decisions.push_back(decide::take_hop(leg, true));
            fix(network.legs[leg].timing.first, depart);
            fix(network.legs[leg].timing.then, arrive);
        }
    }
    return decisions;
}

}  // namespace muster::legs
