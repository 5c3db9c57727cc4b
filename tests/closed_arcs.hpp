#pragma once

#include <algorithm>

#include "muster/instances/instance.hpp"
#include "muster/plan/schedule.hpp"
#include "muster/support/random.hpp"

namespace muster::testing {

/// Closes arcs at random: in single periods, for a stretch, from some period on, or every few periods. No run of
/// `spared` is closed.
inline Instance with_closures(Instance instance, std::uint64_t seed, const Schedule& spared = {}) {
    Random random(mix(seed, 28));
    const double share = 0.2 + 0.7 * random.fraction();
    for (ArcRecord& arc : instance.arcs) {
        if (!random.chance(share)) continue;
        const int kind = random.between(0, 4);
        const Period from = random.between(0, instance.horizon - 1);
        const Period length = random.between(1, 4);
        for (Period time = 0; time < instance.horizon; ++time) {
            const bool closed = kind == 0   ? random.chance(0.3)
                                : kind == 1 ? time >= from
                                : kind == 2 ? (time + from) % 6 < length
                                            : time > from - length && time <= from;
            const auto starts = [&](const Run& run) {
                return run.depart == time && (run.arc == arc.id || run.arc == arc.id + ".back");
            };
            if (closed && std::ranges::none_of(spared.runs, starts)) arc.closed_during.push_back({time, time});
        }
    }
    return instance;
}

/// Adds a precedence with a negative `min_lag`, and often a `max_lag`, which may be negative too.
inline Instance with_negative_lag(Instance instance, std::uint64_t seed) {
    if (instance.components.size() < 2) return instance;
    Random random(mix(seed, 29));
    PrecedenceRecord order{instance.components.front().id, instance.components.back().id, -random.between(1, 4)};
    if (random.chance(0.6)) order.max_lag = order.min_lag + random.between(0, 4);
    if (random.chance(0.5)) std::swap(order.first, order.then);
    instance.precedence.push_back(order);
    return instance;
}

}  // namespace muster::testing
