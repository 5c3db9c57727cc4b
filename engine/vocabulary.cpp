// The words and measures in which a search is asked for and reported.

#include <array>
#include <cmath>

#include "muster/engine/search.hpp"

namespace muster {

double relative_gap(double objective, double bound) {
    if (objective == infinity) return infinity;
    return bound >= objective ? 0 : (objective - bound) / std::abs(objective);
}

std::string_view to_string(SearchStatus status) {
    constexpr std::array names{"optimal", "feasible", "infeasible", "unknown"};
    return names.at(static_cast<std::size_t>(status));
}

std::string_view to_string(StopReason reason) {
    constexpr std::array names{"finished", "time_limit", "node_limit", "memory_limit", "interrupted", "work_limit"};
    return names.at(static_cast<std::size_t>(reason));
}

std::string_view to_string(NodeFate fate) {
    constexpr std::array names{"branched", "tightened", "infeasible", "pruned", "solved", "handed_on", "failed"};
    return names.at(static_cast<std::size_t>(fate));
}

std::string_view to_string(SplitKind kind) {
    constexpr std::array names{"integer", "single_y", "leg", "visit", "time_window", "order", "sharing"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace muster
