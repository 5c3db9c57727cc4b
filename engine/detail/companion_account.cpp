#include "muster/engine/detail/companion_account.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/random.hpp"

namespace muster::detail {

CompanionAccount::CompanionAccount(std::shared_ptr<Companion> companion, const CompanionBudget& budget,
                                   const EngineTuning& tuning)
    : companion_(std::move(companion)), budget_(budget), tuning_(tuning), rate_(budget.share) {
    record_.name = companion_->name();
}

void CompanionAccount::earn(std::int64_t ticks, std::int64_t tree_ticks, double idle) {
    rate_ = budget_.fills_width && budget_.share > 0 ? std::max(budget_.share, idle) : budget_.share;
    earned_ += rate_ * static_cast<double>(std::clamp<std::int64_t>(tree_ticks - budget_.delay, 0, ticks));
}

std::int64_t CompanionAccount::ticks_due() const {
    return exhausted_ ? 0 : budget_.head_start + static_cast<std::int64_t>(earned_) - record_.work.ticks - granted_;
}

std::int64_t CompanionAccount::patience() const {
    if (exhausted_ || budget_.share <= 0) return no_work_limit;
    return static_cast<std::int64_t>(tuning_.pause_ticks / std::clamp(budget_.share, tuning_.least_pausing_share, 1.0));
}

/// A slice of many tasks may be as much longer.
std::int64_t CompanionAccount::most_slice() const {
    return tuning_.most_slice_ticks * std::max<std::int64_t>(1, last_tasks_ / 2);
}

void CompanionAccount::begin_slice(CompanionRequest& request, std::int64_t work_left) {
    granted_ = std::clamp(std::min(ticks_due(), work_left), tuning_.least_slice_ticks, most_slice());
    request.tick_limit = granted_;
    if (slices_ == 0) request.memory = memory_;
    request.seed = mix(request.seed, slices_++);
}

std::int64_t CompanionAccount::lead(std::int64_t tasks) const {
    // The slice must be back before the next is earned, or each would be longer than the last.
    constexpr double part_of_earning = 0.75;
    const double most = static_cast<double>(tasks) / 2;
    const double factor = rate_ * most > part_of_earning ? part_of_earning / rate_ : most;
    const std::int64_t expected = fell_short_ ? last_ticks_ : std::max({granted_, last_ticks_, budget_.first_slice});
    return std::llround(factor * static_cast<double>(expected));
}

void CompanionAccount::end_slice(CompanionResult& slice, double seconds) {
    exhausted_ = slice.exhausted;
    fell_short_ = slice.work.ticks < granted_ - granted_ / 4;
    granted_ = budget_.first_slice = 0;
    last_ticks_ = slice.work.ticks;
    last_tasks_ = std::ssize(slice.task_ticks);
    budget_.share = slice.share.value_or(budget_.share);
    memory_ = std::move(slice.memory);
    record_.work += slice.work;
    record_.seconds += seconds;
    record_.counters = std::move(slice.counters);
    record_.bound = std::max(record_.bound, slice.bound);
}

CompanionAccount::Memory CompanionAccount::saved() const {
    constexpr double most_due = 1e15;
    Memory memory = memory_;
    memory["due"] = std::min(static_cast<double>(ticks_due() + granted_), most_due);
    memory["share"] = budget_.share;
    return memory;
}

void CompanionAccount::resume(Memory memory, bool with_budget) {
    memory_ = std::move(memory);
    if (!with_budget) return;
    budget_.head_start = std::min<std::int64_t>(budget_.head_start, std::llround(memory_["due"]));
    if (budget_.share > 0) budget_.share = std::clamp(memory_["share"], 0.0, 100.0);
}

}  // namespace muster::detail
