#include <algorithm>
#include <bit>
#include <utility>

#include "muster/lp/handovers/vehicle_graph.hpp"

namespace muster::legs {
namespace {

using Link = VehicleGraph::Link;

/// The periods of a link that fall between `first` and `last` wherever it starts: the lesser of its overlaps when it is
/// shifted left and when it is shifted right.
Period minimum_overlap(const Link& link, Period soonest_end, Period first, Period last) {
    const Period shifted = std::min({link.timing.lag, last - first, soonest_end - first, last - link.latest});
    const Period compulsory = std::clamp(soonest_end, first, last) - std::clamp(link.latest, first, last);
    return std::max({0, shifted, compulsory});
}

/// A link's coefficient in (energy available - energy required) between `first` and `last`.
Period spare_energy(const Link& link, const TemporalNetwork& times, Period first, Period last) {
    const auto clip = [&](Period time) { return std::clamp(time, first, last) - first; };
    const auto [from, to, lag] = link.timing;
    const Period soonest_end = std::max(link.earliest + lag, times.earliest(to));
    if (from == time_zero) return -clip(soonest_end);
    const Period inside = minimum_overlap(link, soonest_end, first, last);
    return link.is_leg() ? clip(times.latest(to)) - inside : -clip(times.latest(from)) - inside;
}

/// Intervals start where a leg in use can start, and end where one can end.
std::vector<Period> interval_ends(const VehicleGraph& graph, bool starts) {
    std::vector<Period> periods;
    for (const int index : graph.in_use) {
        const Link& link = graph.links[index];
        if (link.is_leg()) periods.push_back(starts ? link.earliest : link.latest + link.timing.lag);
    }
    std::ranges::sort(periods);
    periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
    return periods;
}

}  // namespace

void add_time_cut(const VehicleGraph& graph, const TemporalNetwork& times, std::vector<Cut>& cuts) {
    std::vector<Period> firsts = interval_ends(graph, true);
    std::vector<Period> lasts = interval_ends(graph, false);
    if (firsts.empty()) return;
    // The widest interval takes in the legs that are not in use as well.
    firsts.front() = 0;
    for (Event event = 0; event < times.events(); ++event) lasts.back() = std::max(lasts.back(), times.latest(event));

    double most = graph.least_violation;
    std::pair<Period, Period> best{0, 0};
    for (const Period first : firsts) {
        for (const Period last : lasts) {
            if (last <= first) continue;
            double spare = 0;
            for (const int index : graph.in_use)
                spare += graph.links[index].vehicles * spare_energy(graph.links[index], times, first, last);
            const double missing_vehicles = -spare / (last - first);
            if (missing_vehicles <= most) continue;
            most = missing_vehicles;
            best = {first, last};
        }
    }
    const auto [first, last] = best;
    if (last == first) return;
    const auto scale = static_cast<float>(std::bit_floor(static_cast<unsigned>(last - first)));
    Cut& cut = cuts.emplace_back();
    for (const Link& link : graph.links) {
        const Period spare = spare_energy(link, times, first, last);
        if (spare != 0) cut.terms.push_back({link.flow, static_cast<float>(spare) / scale});
    }
}

}  // namespace muster::legs
