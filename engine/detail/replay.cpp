#include "muster/engine/detail/replay.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

namespace muster::detail {

/// A discrete-event simulation of Workers.
class Replay::Machine {
public:
    explicit Machine(int threads) : idle_helpers_(threads - 1) {}

    [[nodiscard]] std::int64_t now() const { return now_; }

    void play(const Step& step) {
        const std::int64_t end = now_ + step.work;
        while (!events_.empty() && events_.begin()->first <= end) next_event();
        now_ = end;
        if (step.waits) return wait(*step.entry);
        const auto run = std::make_shared<Run>(Run{step.entry, &step.entry->timeline});
        unfinished_[step.entry.get()] = run;
        (step.entry->is_slice ? slices_ : tasks_).push_back(run);
        wake_helpers();
    }

private:
    /// What it takes an idle thread to start.
    static constexpr std::int64_t waking = 20'000;

    enum class Thread : std::uint8_t { none, driver, helper, parent };
    struct Run;
    using Handle = std::shared_ptr<Run>;
    struct Run {
        std::shared_ptr<const Entry> entry;
        const Timeline* timeline;
        Handle parent{};
        Thread thread = Thread::none;
        std::size_t phase = 0, begun = 0, done = 0;  ///< The last two count this phase's forked tasks.

        [[nodiscard]] const std::vector<Timeline>& forked() const { return timeline->phases[phase].forked; }
    };

    void wait(const Entry& entry) {
        while (driver_busy_ || unfinished_.contains(&entry)) {
            const Handle next = driver_busy_ ? nullptr : work_for_driver(unfinished_[&entry]);
            driver_busy_ = driver_busy_ || next;
            next ? start(next, Thread::driver, 0) : next_event();
        }
    }

    Handle work_for_driver(const Handle& awaited) {
        const bool is_slice = awaited->entry->is_slice;
        if (awaited->thread == Thread::none) {
            std::deque<Handle>& queue = is_slice ? slices_ : tasks_;
            queue.erase(std::ranges::find(queue, awaited));
            return awaited;
        }
        if (!tasks_.empty()) return take(tasks_);
        return is_slice && !forks_.empty() ? next_forked(forks_.back()) : nullptr;
    }

    Handle work_for_helper() {
        if (!forks_.empty()) return next_forked(forks_.back());
        return slices_.empty() && tasks_.empty() ? nullptr : take(slices_.empty() ? tasks_ : slices_);
    }

    static Handle take(std::deque<Handle>& queue) {
        Handle first = std::move(queue.front());
        queue.pop_front();
        return first;
    }

    Handle next_forked(Handle parent) {
        const Timeline& timeline = parent->forked()[parent->begun++];
        if (parent->begun == parent->forked().size()) std::erase(forks_, parent);
        return std::make_shared<Run>(Run{nullptr, &timeline, std::move(parent)});
    }

    void wake_helpers() {
        for (; idle_helpers_ > 0; --idle_helpers_) {
            const Handle next = work_for_helper();
            if (!next) return;
            start(next, Thread::helper, waking);
        }
    }

    void start(const Handle& run, Thread thread, std::int64_t delay) {
        run->thread = thread;
        const auto& phases = run->timeline->phases;
        events_.emplace(now_ + delay + (run->phase < phases.size() ? phases[run->phase].alone : 0), run);
    }

    /// A run has come to the end of the time that it spends alone.
    void next_event() {
        const auto event = events_.extract(events_.begin());
        now_ = event.key();
        const Handle& run = event.mapped();
        if (run->phase >= run->timeline->phases.size()) return finish(run);
        if (run->forked().empty()) return next_phase(run, 0);
        forks_.push_back(run);
        start(next_forked(run), Thread::parent, 0);
        wake_helpers();
    }

    void next_phase(const Handle& run, std::int64_t delay) {
        run->begun = run->done = 0;
        ++run->phase < run->timeline->phases.size() ? start(run, run->thread, delay) : finish(run);
    }

    void finish(const Handle& run) {
        if (const Handle& parent = run->parent; !parent) {
            unfinished_.erase(run->entry.get());
        } else if (++parent->done == parent->forked().size()) {
            next_phase(parent, run->thread == Thread::parent ? 0 : waking);
        } else if (run->thread == Thread::parent && parent->begun < parent->forked().size()) {
            start(next_forked(parent), Thread::parent, 0);
        }
        if (run->thread == Thread::driver) driver_busy_ = false;
        if (run->thread != Thread::helper) return;
        const Handle next = work_for_helper();
        if (next) return start(next, Thread::helper, 0);
        ++idle_helpers_;
    }

    std::int64_t now_ = 0;
    int idle_helpers_;
    bool driver_busy_ = false;
    std::multimap<std::int64_t, Handle> events_;
    std::deque<Handle> slices_, tasks_;
    std::vector<Handle> forks_;
    std::unordered_map<const Entry*, Handle> unfinished_;
};

Replay::Replay(const std::vector<int>& thread_counts) : machines_(thread_counts.begin(), thread_counts.end()) {}
Replay::~Replay() = default;

void Replay::work(std::int64_t nanoseconds) { work_ += nanoseconds; }

std::shared_ptr<Replay::Entry> Replay::submit(bool is_slice) {
    return steps_.emplace_back(Step{std::exchange(work_, 0), std::make_shared<Entry>(Entry{is_slice})}).entry;
}

void Replay::wait(const std::shared_ptr<Entry>& entry) { steps_.push_back({std::exchange(work_, 0), entry, true}); }

void Replay::learn(Entry& entry, Timeline timeline) {
    entry.timeline = std::move(timeline);
    entry.known = true;
    for (; !steps_.empty() && steps_.front().entry->known; steps_.pop_front()) {
        for (Machine& machine : machines_) machine.play(steps_.front());
    }
}

std::vector<double> Replay::seconds() const {
    std::vector<double> all(machines_.size());
    std::ranges::transform(machines_, all.begin(), [this](const Machine& machine) {
        return 1e-9 * static_cast<double>(machine.now() + work_);
    });
    return all;
}

}  // namespace muster::detail
