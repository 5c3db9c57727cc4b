#include "muster/engine/detail/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <condition_variable>
#include <ctime>
#include <deque>
#include <fstream>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

namespace muster::detail {
namespace {

/// Writes the timeline of the job or task that this thread is running.
struct Stopwatch {
    Timeline* timeline = nullptr;
    std::int64_t since = 0;

    Timeline::Phase& lap() const { return timeline->phases.emplace_back(Timeline::Phase{thread_time() - since}); }
};

// A companion forks through a plain function, which cannot say from which of its tasks it is called.
thread_local Stopwatch stopwatch;

template <class Body>
std::exception_ptr run_timed(const Body& body, Timeline* timeline) {
    const Stopwatch outer = std::exchange(stopwatch, {timeline, timeline != nullptr ? thread_time() : 0});
    std::exception_ptr error;
    try {
        body();
    } catch (...) {
        error = std::current_exception();
    }
    if (timeline != nullptr) stopwatch.lap();
    stopwatch = outer;
    return error;
}

struct Fork {
    const std::function<void(std::size_t)>& task;
    std::vector<std::exception_ptr> errors;  ///< One for each task.
    Timeline* timelines = nullptr;           ///< The same, or null.
    std::size_t begun = 0, done = 0;
};

}  // namespace

class Workers::Queues {
public:
    using Lock = std::unique_lock<std::mutex>;

    Queues(int helpers, bool timed) : idle_helpers_(helpers), timed_(timed) {}

    /// These two return how many more helpers to call.
    int add(Job& job) {
        const Lock lock(mutex_);
        queue_of(job).push_back(&job);
        return enlist(1);
    }
    int add(Fork& fork) {
        const Lock lock(mutex_);
        forks_.push_back(&fork);
        changed_.notify_all();
        return enlist(fork.errors.size() - 1);
    }

    void help() {
        Lock lock(mutex_);
        while (!forks_.empty() || !slices_.empty() || !tasks_.empty()) {
            if (forks_.empty()) {
                run(*(slices_.empty() ? tasks_ : slices_).front(), lock);
            } else {
                run_next(*forks_.back(), lock);
            }
        }
        ++idle_helpers_;
    }

    void wait(Job& job) {
        Lock lock(mutex_);
        while (job.state != Job::State::done) {
            if (job.state == Job::State::queued) {
                run(job, lock);
            } else if (!tasks_.empty()) {
                run(*tasks_.front(), lock);
            } else if (job.is_slice && !forks_.empty()) {
                run_next(*forks_.back(), lock);
            } else {
                changed_.wait(lock);
            }
        }
    }

    void join(Fork& fork) {
        Lock lock(mutex_);
        while (fork.begun < fork.errors.size()) run_next(fork, lock);
        changed_.wait(lock, [&] { return fork.done == fork.errors.size(); });
    }

    void cancel() {
        Lock lock(mutex_);
        slices_.clear();
        tasks_.clear();
        changed_.wait(lock, [this] { return running_jobs_ == 0; });
    }

private:
    std::deque<Job*>& queue_of(const Job& job) { return job.is_slice ? slices_ : tasks_; }

    int enlist(std::size_t wanted) {
        const auto count = static_cast<int>(std::min<std::size_t>(wanted, idle_helpers_));
        idle_helpers_ -= count;
        return count;
    }

    void run(Job& job, Lock& lock) {
        queue_of(job).erase(std::ranges::find(queue_of(job), &job));
        job.state = Job::State::running;
        ++running_jobs_;
        lock.unlock();
        job.error = run_timed(job.body, timed_ ? &job.timeline : nullptr);
        lock.lock();
        job.state = Job::State::done;
        --running_jobs_;
        changed_.notify_all();
    }

    void run_next(Fork& fork, Lock& lock) {
        const std::size_t index = fork.begun++;
        if (fork.begun == fork.errors.size()) std::erase(forks_, &fork);
        lock.unlock();
        fork.errors[index] =
            run_timed([&] { fork.task(index); }, fork.timelines != nullptr ? fork.timelines + index : nullptr);
        lock.lock();
        if (++fork.done == fork.errors.size()) changed_.notify_all();
    }

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<Job*> slices_, tasks_;
    std::vector<Fork*> forks_;  ///< Those with a task that has not begun.
    int idle_helpers_, running_jobs_ = 0;
    bool timed_;
};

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

Workers::Workers(int threads, bool timed)
    : queues_(std::make_shared<Queues>(threads - 1, timed)),
      arena_(threads > 1 ? std::make_unique<Arena>(threads) : nullptr) {}

Workers::~Workers() { cancel(); }

void Workers::submit(Job& job) { call_helpers(queues_->add(job)); }
void Workers::wait(Job& job) { queues_->wait(job); }
void Workers::cancel() { queues_->cancel(); }

void Workers::fork(std::size_t count, const std::function<void(std::size_t)>& task) {
    if (count == 0) return;
    Fork fork{task, std::vector<std::exception_ptr>(count)};
    if (stopwatch.timeline != nullptr) {
        std::vector<Timeline>& forked = stopwatch.lap().forked;
        forked.resize(count);
        fork.timelines = forked.data();
    }
    call_helpers(queues_->add(fork));
    queues_->join(fork);
    if (stopwatch.timeline != nullptr) stopwatch.since = thread_time();
    for (const std::exception_ptr& error : fork.errors) {
        if (error) std::rethrow_exception(error);
    }
}

void Workers::call_helpers(int count) {
    const auto help = [queues = queues_] { queues->help(); };
    for (; count > 0; --count) {
#ifdef MUSTER_PLAIN_THREADS
        // ThreadSanitizer cannot see how the packaged TBB hands a task over.
        std::thread(help).detach();
#else
        arena_->arena.enqueue(help);
#endif
    }
}

std::int64_t thread_time() {
    timespec now{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return std::int64_t{now.tv_sec} * 1'000'000'000 + now.tv_nsec;
}

std::size_t resident_bytes() {
    std::size_t all_pages = 0;
    std::size_t resident_pages = 0;
    std::ifstream("/proc/self/statm") >> all_pages >> resident_pages;
    return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace muster::detail
