#include "muster/plan/plan.hpp"

#include <array>

namespace muster {

std::string_view to_string(Plan::Status status) {
    constexpr std::array words{"optimal", "feasible", "infeasible", "unknown"};
    return words.at(static_cast<std::size_t>(status));
}

std::string_view to_string(Plan::StopReason stop) {
    constexpr std::array words{"finished", "time_limit", "node_limit", "memory_limit", "interrupted", "work_limit"};
    return words.at(static_cast<std::size_t>(stop));
}

}  // namespace muster
