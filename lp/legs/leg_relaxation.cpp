#include "muster/lp/legs/leg_relaxation.hpp"

namespace muster {

std::vector<TechniqueSwitch> technique_switches() {
    return {
        {"cuts", "Cut off vehicle flows that no clock allows", &Techniques::cuts},
        {"reduced-cost-fixing", "Close legs that are too dear for a better plan", &Techniques::reduced_cost_fixing},
        {"loading-patterns", "Load convoys by patterns, not item by item", &Techniques::loading_patterns},
        {"rounding", "Round LP solutions to timetables and price them", &Techniques::rounding},
        {"local-search", "Re-route a few convoys of the best plan at a time", &Techniques::local_search},
    };
}

}  // namespace muster
