#include <algorithm>
#include <bit>
#include <utility>

#include "muster/lp/legs/vehicle_graph.hpp"

namespace muster::legs {
namespace {

using Link = VehicleGraph::Link;

/// What a link adds to (time available - time in use), counting only the periods from `first` to `last`.
Period spare_time(const Link& link, const TemporalNetwork& times, Period first, Period last) {
    const auto clip = [&](Period time) { return std::clamp(time, first, last) - first; };
    const auto [from, to, lag] = link.timing;
    const Period soonest_end = std::max(link.earliest + lag, times.earliest(to));
    if (from == time_zero) return -clip(soonest_end);
    const Period inside = std::max({0, std::min({lag, last - first, soonest_end - first, last - link.latest}),
                                    clip(soonest_end) - clip(link.latest)});
    return link.is_leg() ? clip(times.latest(to)) - inside : -clip(times.latest(from)) - inside;
}

/// Spans start where a leg in use can start, and end where one can end.
std::vector<Period> span_ends(const VehicleGraph& graph, bool starts) {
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
    std::vector<Period> firsts = span_ends(graph, true);
    std::vector<Period> lasts = span_ends(graph, false);
    if (firsts.empty()) return;
    // The widest span takes in the legs that are not in use as well.
    firsts.front() = 0;
    for (Event event = 0; event < times.events(); ++event) lasts.back() = std::max(lasts.back(), times.latest(event));

    double most = graph.least_violation;
    std::pair<Period, Period> best{0, 0};
    for (const Period first : firsts) {
        for (const Period last : lasts) {
            if (last <= first) continue;
            double spare = 0;
            for (const int index : graph.in_use)
                spare += graph.links[index].vehicles * spare_time(graph.links[index], times, first, last);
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
        const Period spare = spare_time(link, times, first, last);
        if (spare != 0) cut.terms.push_back({link.flow, static_cast<float>(spare) / scale});
    }
}

}  // namespace muster::legs
