#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "muster/engine/detail/workers.hpp"

namespace muster::detail {

/// Replays what the driver of a search did on more threads than the machine may have. The driver's steps do not depend
/// on the threads, so only the waiting differs, and that follows from the jobs' timelines and the rules of Workers.
class Replay {
public:
    /// A job, whose timeline is known only once it has run.
    struct Entry {
        bool is_slice = false, known = false;
        Timeline timeline{};
    };

    explicit Replay(const std::vector<int>& thread_counts);
    Replay(const Replay&) = delete;
    Replay& operator=(const Replay&) = delete;
    ~Replay();

    // The driver's steps, in order.
    void work(std::int64_t nanoseconds);
    std::shared_ptr<Entry> submit(bool is_slice);
    void wait(const std::shared_ptr<Entry>& entry);

    /// The steps are played as far as the timelines are known, so they take little memory.
    void learn(Entry& entry, Timeline timeline);

    /// The seconds that the steps played so far take on each number of threads.
    [[nodiscard]] std::vector<double> seconds() const;

private:
    class Machine;
    struct Step {
        std::int64_t work = 0;  ///< Comes first.
        std::shared_ptr<Entry> entry;
        bool waits = false;
    };

    std::vector<Machine> machines_;
    std::deque<Step> steps_;
    std::int64_t work_ = 0;  ///< Since the last step.
};

}  // namespace muster::detail
