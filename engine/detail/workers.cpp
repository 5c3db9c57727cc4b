#include "muster/engine/detail/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <fstream>
#include <numeric>
#include <optional>

namespace muster::detail {

struct Workers::Arena {
    explicit Arena(int threads) : arena(threads) {
        // An arena alone gets no more threads than there are cores.
        if (threads > tbb::info::default_concurrency()) {
            permit.emplace(tbb::global_control::max_allowed_parallelism, threads);
        }
    }

    std::optional<tbb::global_control> permit;
    tbb::task_arena arena;
};

Workers::Workers(int threads) : threads_(threads) {}
Workers::~Workers() = default;

void Workers::run(std::size_t count, const std::function<void(std::size_t)>& task) {
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
        for (std::size_t index = next++; index < count; index = next++) task(index);
    };
    const std::size_t hands = std::min<std::size_t>(threads_, count);
    if (hands <= 1) return work();
    if (!arena_) arena_ = std::make_unique<Arena>(threads_);
    arena_->arena.execute([&] {
        tbb::task_group group;
        for (std::size_t hand = 1; hand < hands; ++hand) group.run(work);
        group.run_and_wait(work);
    });
}

void SpeedupModel::add_round(std::span<const std::int64_t> task_ticks) {
    constexpr std::int64_t merge_ticks_per_task = 3;
    const std::int64_t merge_ticks = merge_ticks_per_task * std::ssize(task_ticks);
    serial_ticks_ += std::accumulate(task_ticks.begin(), task_ticks.end(), merge_ticks);
    for (std::size_t i = 0; i < thread_counts.size(); ++i) {
        std::vector<std::int64_t> free_at(thread_counts[i]);
        for (const std::int64_t ticks : task_ticks) *std::ranges::min_element(free_at) += ticks;
        parallel_ticks_[i] += std::ranges::max(free_at) + merge_ticks;
    }
}

std::vector<SpeedupEstimate> SpeedupModel::estimates() const {
    std::vector<SpeedupEstimate> result;
    for (std::size_t i = 0; i < thread_counts.size(); ++i) {
        const auto parallel = static_cast<double>(parallel_ticks_[i]);
        result.push_back({thread_counts[i], parallel > 0 ? static_cast<double>(serial_ticks_) / parallel : 1});
    }
    return result;
}

std::size_t resident_bytes() {
    std::size_t all_pages = 0;
    std::size_t resident_pages = 0;
    std::ifstream("/proc/self/statm") >> all_pages >> resident_pages;
    return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace muster::detail
