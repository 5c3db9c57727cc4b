#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <memory>
#include <vector>

namespace muster::detail {

/// How long a job took on its thread, and the tasks that it forked, in nanoseconds.
struct Timeline {
    struct Phase {
        std::int64_t alone = 0;
        std::vector<Timeline> forked{};  ///< After that time. The next phase waits for all of them.
    };
    std::vector<Phase> phases;
};

struct Job {
    enum class State : std::uint8_t { queued, running, done };

    std::function<void()> body;
    bool is_slice = false;  ///< A companion's, which may be long. Otherwise it is a task of the tree.
    Timeline timeline{};
    std::exception_ptr error{};
    State state = State::queued;
};

/// Runs jobs on the thread that drives the search, and on helpers from TBB. A helper takes a forked task if there is
/// one, or else the oldest slice, or else the oldest task of the tree. Replay imitates these rules.
///
/// Nothing depends on the helpers: the driver can run every job itself.
class Workers {
public:
    /// With `timed`, each job gets its timeline.
    Workers(int threads, bool timed);
    Workers(const Workers&) = delete;
    Workers& operator=(const Workers&) = delete;
    ~Workers();

    /// The job must stay in place until wait() for it, or cancel(), has returned.
    void submit(Job& job);
    /// The driver works while it waits: on this job, then on tasks of the tree, and if it waits for a slice, on forks.
    void wait(Job& job);
    /// Forgets the jobs that have not begun, and waits for the others.
    void cancel();

    /// From within a job or a forked task: calls task(0) to task(count - 1), starting them in that order, and waits for
    /// all. Passes on the exception of the first that threw.
    void fork(std::size_t count, const std::function<void(std::size_t)>& task);

private:
    class Queues;
    struct Arena;
    void call_helpers(int count);

    std::shared_ptr<Queues> queues_;  ///< A helper that finds no work may outlive this object.
    std::unique_ptr<Arena> arena_;    ///< Null with one thread.
};

/// The processor time that the calling thread has had, in nanoseconds. Other processes do not inflate it.
std::int64_t thread_time();

/// The memory that this process holds, or 0 where the system does not say.
std::size_t resident_bytes();

}  // namespace muster::detail
