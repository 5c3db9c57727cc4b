#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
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
    double bound = -infinity;     ///< Of the whole search.
    std::int64_t tree_ticks = 0;  ///< The tree's work so far.
    bool root_bounded = false;
    /// Runs task(0) to task(count - 1) on the search's threads, and waits for them. A task may call it too.
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)> in_parallel{};
    std::map<std::string, double> memory{};  ///< In the first slice of a resumed search: its last result's.
    std::int64_t width = 0;                  ///< The threads to make work for; 0 unless the search has a width.
};

struct CompanionResult {
    std::vector<Solution> solutions;
    double bound = -infinity;  ///< Proved for the whole problem.
    bool exhausted = false;    ///< Calling again is of no use.
    Work work;
    std::string bound_source{};                      ///< If not its name.
    std::optional<double> share{};                   ///< Replaces the share in its budget from now on.
    std::vector<std::int64_t> task_ticks{};          ///< If it ran tasks in parallel, the work of each.
    std::map<std::string, std::int64_t> counters{};  ///< Its own statistics, from its first slice on.
    std::map<std::string, double> memory{};          ///< What a checkpoint should keep for it.
};

/// Work that runs beside the tree in slices: a primal heuristic, or the search of a second relaxation. The engine
/// runs one of its slices at a time, so a companion may keep state.
class Companion {
public:
    virtual ~Companion() = default;
    [[nodiscard]] virtual std::string name() const = 0;
    virtual CompanionResult advance(const CompanionRequest& request) = 0;
};

/// A companion earns `head_start`, and `share` of each tick of the tree after `delay`. It is due while it has spent
/// less.
struct CompanionBudget {
    double share = 0;
    std::int64_t delay = 0;        ///< The tree's ticks before the share starts to count.
    std::int64_t head_start = 0;   ///< Ticks that it spends before the root is begun.
    std::int64_t first_slice = 0;  ///< The ticks that its first slice will take, if that is more than it is given.
    bool built_in = false;         ///< It calls none of the user's code.
    bool fills_width = false;      ///< It also gets the threads that a narrow tree leaves idle.
};

}  // namespace muster
