#include "muster/lp/legs/techniques.hpp"

#include <algorithm>

namespace muster {

std::vector<TechniqueSwitch> technique_switches() {
    return {
        {"supply-cuts", "Accepted, and has no effect", &Techniques::supply_cuts},
        {"time-cuts", "Cut off vehicles that are in use for longer than there is time", &Techniques::time_cuts},
        {"deferred-cuts", "Accepted, and has no effect", &Techniques::deferred_cuts},
        {"inherited-weights", "Start an LP with its parent's pricing weights", &Techniques::inherited_weights},
        {"loading-patterns", "Load convoys by patterns, not item by item", &Techniques::loading_patterns},
        {"families", "Bound with one flow for assets that differ only in pool and prices", &Techniques::families},
        {"rounding", "Round LP solutions to timetables and solve DPM-RES on them", &Techniques::rounding},
        {"local-search", "Solve DPM-RES on the good timetables that annealing ends with", &Techniques::local_search},
        {"annealing", "Improve plans by a large-neighbourhood search", &Techniques::annealing},
        {"reinsertion", "Guide that search by prices on the vehicles of large fleets", &Techniques::reinsertion},
        {"lagrangian", "Bound with the grid's prices on vehicles by place and period", &Techniques::lagrangian},
        {"smoothing", "Price tours between the LP's prices and the best so far", &Techniques::smoothing},
        {"fixing", "Close legs and periods by the reduced costs of tours", &Techniques::fixing},
        {"capacity-rows", "Make idle vehicles pay to leave a stop that a later convoy fills",
         &Techniques::capacity_rows},
    };
}

double leg_model_columns(const Problem& problem) {
    const auto transfers = static_cast<double>(std::ranges::count(problem.nodes, NodeKind::transfer, &Node::kind));
    const double departures = problem.components.count() * (1 + transfers);
    return departures * departures * problem.assets.count() / 2;
}

double leg_model_bytes(const Problem& problem) {
    // Measured, for the models and one LP: a column, and a pair of events in the copies of the temporal network.
    constexpr double bytes_per_column = 400;
    constexpr double bytes_per_event_pair = 32;
    const double event_pairs = 8 * leg_model_columns(problem) / std::max(1, problem.assets.count());
    return bytes_per_column * leg_model_columns(problem) + bytes_per_event_pair * event_pairs;
}

}  // namespace muster
