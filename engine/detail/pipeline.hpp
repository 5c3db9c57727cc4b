#pragma once

#include <optional>
#include <span>

#include "muster/engine/detail/replay.hpp"
#include "muster/engine/search.hpp"

namespace muster::detail {

/// A job from its start until its result has been merged.
struct Ticket {
    Job job;
    std::shared_ptr<Replay::Entry> counted{}, measured{};
};

/// The workers of a search, with the two replays of what they did: by counted ticks, and by measured times.
class Pipeline {
public:
    explicit Pipeline(const SearchOptions& options);

    /// The ticket must stay in place until it is retired.
    void start(Ticket& ticket, std::function<void()> body, bool is_slice);
    /// Returns once the job has run.
    void wait(Ticket& ticket);
    /// The same before its turn. The counted replay leaves it out, so that it depends on the tree alone.
    void wait_early(Ticket& ticket);
    /// After wait() or cancel(). `forked` are those of the job's ticks that went into parallel tasks.
    void retire(Ticket& ticket, std::int64_t ticks, std::span<const std::int64_t> forked = {});

    void fork(std::size_t count, const std::function<void(std::size_t)>& task) { workers_.fork(count, task); }
    void cancel() { workers_.cancel(); }

    /// Empty unless the options asked for them.
    [[nodiscard]] std::vector<SpeedupEstimate> estimates() const;

private:
    struct Replays {
        explicit Replays(const std::vector<int>& threads) : counted(threads), measured(threads) {}
        Replay counted, measured;
    };

    Workers workers_;
    std::unique_ptr<Replays> replays_;
    std::int64_t since_ = 0;  ///< The driver's thread_time() when it last began work of its own.
};

}  // namespace muster::detail
