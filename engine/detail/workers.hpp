#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "muster/engine/search.hpp"

namespace muster::detail {

/// The one user of TBB.
class Workers {
public:
    explicit Workers(int threads);
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    ~Workers();

    /// Calls task(0) to task(count - 1), starting them in that order, and waits for all. Passes on their exceptions.
    /// A task may call this too.
    void run(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    struct Arena;
    int threads_;
    std::unique_ptr<Arena> arena_;  ///< Made when it is first needed, as most small searches never need it.
};

/// Replays the rounds on more threads than the machine may have: each task goes to the thread that is free first.
class SpeedupModel {
public:
    void add_round(std::span<const std::int64_t> task_ticks);
    [[nodiscard]] std::vector<SpeedupEstimate> estimates() const;

private:
    static constexpr std::array<int, 3> thread_counts{2, 8, 32};
    std::int64_t serial_ticks_ = 0;
    std::array<std::int64_t, thread_counts.size()> parallel_ticks_{};
};

/// The memory that this process holds, or 0 where the system does not say.
std::size_t resident_bytes();

}  // namespace muster::detail
