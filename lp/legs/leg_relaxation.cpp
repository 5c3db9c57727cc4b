#include "muster/lp/legs/leg_relaxation.hpp"

#include <algorithm>

namespace muster {

std::vector<TechniqueSwitch> technique_switches() {
    return {
        {"supply-cuts", "Cut off vehicles that go round in circles, or reach a leg too late", &Techniques::supply_cuts},
        {"time-cuts", "Cut off vehicles that are in use for longer than there is time", &Techniques::time_cuts},
        {"deferred-cuts", "Leave a tree node's new cuts to its children, and save an LP", &Techniques::deferred_cuts},
        {"inherited-weights", "Start an LP with its parent's pricing weights", &Techniques::inherited_weights},
        {"loading-patterns", "Load convoys by patterns, not item by item", &Techniques::loading_patterns},
        {"families", "Bound with one flow for assets that differ only in pool and prices", &Techniques::families},
        {"rounding", "Round LP solutions to timetables and solve DPM-RES on them", &Techniques::rounding},
        {"local-search", "Re-route a few convoys of the best plan at a time", &Techniques::local_search},
    };
}

double leg_model_bytes(const Problem& problem) {
    // Measured, for the models and one LP: a column, and a pair of events in the copies of the temporal network.
    constexpr double bytes_per_column = 400;
    constexpr double bytes_per_event_pair = 32;
    const auto transfers = static_cast<double>(std::ranges::count(problem.nodes, NodeKind::transfer, &Node::kind));
    const double departures = problem.components.count() * (1 + transfers);
    const double handovers = departures * departures * problem.assets.count() / 2;
    return bytes_per_column * handovers + bytes_per_event_pair * 4 * departures * departures;
}

}  // namespace muster
