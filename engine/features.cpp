#include "muster/engine/features.hpp"

#include <algorithm>
#include <cmath>

#include "muster/engine/branching.hpp"
#include "muster/engine/rules/rules.hpp"

namespace muster {

std::vector<Features> NodeView::features() const {
    constexpr int kinds = static_cast<int>(SplitKind::sharing) + 1;
    const auto part = [](double value, double whole) { return whole > 0 && whole < infinity ? value / whole : 0; };
    double heaviest = 0;
    double best_score = 0;
    for (const Candidate& candidate : candidates()) {
        heaviest = std::max(heaviest, candidate.weight);
        best_score = std::max(best_score, product(estimate(candidate)));
    }
    const double size = std::abs(bound());
    const double room = size > 0 && size < infinity ? std::clamp((incumbent() - bound()) / size, 0.0, 1.0) : 1;
    std::vector<Features> rows;
    for (const Candidate& candidate : candidates()) {
        Features& row = rows.emplace_back(kinds);
        row.reserve(feature_names.size());
        row[static_cast<std::size_t>(candidate.kind)] = 1;
        const Meaning about = meaning(candidate);
        const Gains gains = estimate(candidate);
        const double window = 1.0 * about.latest - about.earliest;
        const double position =
            about.period < 0 ? 0 : std::clamp(part(about.period - about.earliest, window + 1), 0.0, 1.0);
        row.insert(row.end(),
                   {candidate.violation, part(candidate.weight, heaviest), candidate.distance[0], candidate.distance[1],
                    1.0 * candidate.preferred, about.value, part(about.reduced_cost, size), window, position,
                    part(gains.down, size), part(gains.up, size), part(product(gains), best_score),
                    1.0 * observations(candidate), 1.0 * depth(), gap()});
        row.insert(row.end(),
                   {room, static_cast<double>(candidates().size()), rules::default_tier(candidate, *this),
                    about.from_origin, about.to_destination, about.pooled, about.duration, 1.0 * about.open_legs,
                    1.0 * about.used_legs, about.vehicles, about.stake, about.handover_stake});
    }
    return rows;
}

}  // namespace muster
