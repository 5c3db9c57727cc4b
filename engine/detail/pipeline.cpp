#include "muster/engine/detail/pipeline.hpp"

#include <algorithm>
#include <utility>

namespace muster::detail {
namespace {

constexpr std::int64_t nanoseconds_per_tick = 1000, ticks_per_merge = 10;

std::vector<int> replayed_threads() { return {1, 2, 8, 32}; }

}  // namespace

Pipeline::Pipeline(const SearchOptions& options) : workers_(options.threads, options.replay_since.has_value()) {
    if (!options.replay_since) return;
    replays_ = std::make_unique<Replays>(replayed_threads());
    since_ = *options.replay_since;
}

void Pipeline::start(Ticket& ticket, std::function<void()> body, bool is_slice) {
    ticket.job = {std::move(body), is_slice};
    if (replays_) {
        const std::int64_t now = thread_time();
        replays_->measured.work(now - std::exchange(since_, now));
        ticket.counted = replays_->counted.submit(is_slice);
        ticket.measured = replays_->measured.submit(is_slice);
    }
    workers_.submit(ticket.job);
}

void Pipeline::wait(Ticket& ticket) {
    if (replays_) replays_->counted.wait(ticket.counted);
    wait_early(ticket);
}

void Pipeline::wait_early(Ticket& ticket) {
    if (!replays_) return workers_.wait(ticket.job);
    replays_->measured.work(thread_time() - since_);
    replays_->measured.wait(ticket.measured);
    workers_.wait(ticket.job);
    since_ = thread_time();
}

void Pipeline::retire(Ticket& ticket, std::int64_t ticks, std::span<const std::int64_t> forked) {
    if (!replays_) return;
    Timeline::Phase phase{ticks * nanoseconds_per_tick};
    for (const std::int64_t part : forked) {
        phase.forked.push_back({{{part * nanoseconds_per_tick}}});
        phase.alone = std::max<std::int64_t>(phase.alone - part * nanoseconds_per_tick, 0);
    }
    replays_->counted.work(ticks_per_merge * nanoseconds_per_tick);
    replays_->counted.learn(*ticket.counted, {{std::move(phase)}});
    // A job that was given up counts for nothing, as on one thread it would not have run.
    replays_->measured.learn(*ticket.measured, ticks > 0 ? std::move(ticket.job.timeline) : Timeline{});
}

std::vector<SpeedupEstimate> Pipeline::estimates() const {
    if (!replays_) return {};
    const std::vector<int> threads = replayed_threads();
    const std::vector<double> counted = replays_->counted.seconds(), measured = replays_->measured.seconds();
    std::vector<SpeedupEstimate> all;
    for (std::size_t at = 1; at < threads.size(); ++at) {
        const auto speedup = [at](const std::vector<double>& time) { return time[at] > 0 ? time[0] / time[at] : 1; };
        all.push_back({threads[at], speedup(counted), speedup(measured), measured[at]});
    }
    return all;
}

}  // namespace muster::detail
