#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "muster/engine/relaxation.hpp"

namespace muster {

struct CompanionRequest {
    const Solution* incumbent = nullptr;  ///< Null while there is none.
    double cutoff = infinity;
    std::uint64_t seed = 0;       ///< Differs between calls, and between the runs' seeds.
    std::int64_t tick_limit = 0;  ///< Return at the first good moment after this much work.
    StopToken stop_token;
};

struct CompanionResult {
    std::vector<Solution> solutions;
    double bound = -infinity;  ///< Proved for the whole problem.
    bool exhausted = false;    ///< Calling again is of no use.
    Work work;
};

/// Work that runs beside the tree in slices: a primal heuristic, or the search of a second relaxation. The engine
/// runs a slice as one task of a round, never two at once, so a companion may keep state.
class Companion {
public:
    virtual ~Companion() = default;
    [[nodiscard]] virtual std::string name() const = 0;
    virtual CompanionResult advance(const CompanionRequest& request) = 0;
};

/// A companion is due while its ticks are below head_start + share * (the tree's ticks - delay).
struct CompanionBudget {
    double share = 0;
    std::int64_t delay = 0;       ///< The tree's ticks before the share starts to count.
    std::int64_t head_start = 0;  ///< Ticks that it may spend before the root is bounded.
};

}  // namespace muster
