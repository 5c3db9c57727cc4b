#include "muster/engine/detail/companion_account.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/random.hpp"

namespace muster::detail {

CompanionAccount::CompanionAccount(std::shared_ptr<Companion> companion, const CompanionBudget& budget,
                                   const EngineTuning& tuning)
    : companion_(std::move(companion)), budget_(budget), tuning_(tuning) {
    record_.name = companion_->name();
}

void CompanionAccount::earn(std::int64_t ticks, std::int64_t tree_ticks) {
    earned_ += budget_.share * static_cast<double>(std::clamp<std::int64_t>(tree_ticks - budget_.delay, 0, ticks));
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

/// Those that a narrow tree leaves, if they are more than its share would keep busy.
std::int64_t CompanionAccount::idle_threads(const TreeLoad& tree) const {
    if (exhausted_ || !budget_.fills_width || budget_.share <= 0 || tree.tasks == 0) return 0;
    const std::int64_t idle = tree.width - tree.tasks;
    return static_cast<double>(idle) > budget_.share * static_cast<double>(tree.tasks) ? idle : 0;
}

void CompanionAccount::begin_slice(CompanionRequest& request, std::int64_t work_left, const TreeLoad& tree) {
    filled_ = idle_threads(tree);
    // The tasks under way may have the other half of the work that is left.
    std::int64_t wanted = std::min(ticks_due(), work_left / 2);
    request.width = tree.width;
    if (filled_ > 0) {
        // The head start grows with the model, as the root does.
        const std::int64_t each = tree.task_ticks > 0 ? tree.task_ticks : std::min(budget_.head_start, patience());
        wanted = filled_ * std::min(each, 1 + work_left / tree.width);
        request.width = filled_;
    } else if (tree.tasks > 0) {
        // Twice its part of the threads, so that the tree seldom waits for it.
        const double part = std::min(1.0, 2 * budget_.share / (1 + budget_.share));
        request.width = std::llround(std::ceil(part * static_cast<double>(tree.width)));
    }
    last_tasks_ = std::max(last_tasks_, filled_);
    granted_ = std::clamp(wanted, tuning_.least_slice_ticks, most_slice());
    request.tick_limit = granted_;
    if (slices_ == 0) request.memory = memory_;
    request.seed = mix(request.seed, slices_++);
}

std::int64_t CompanionAccount::lead(const TreeLoad& tree) const {
    // The slice must be back before the next is earned, or each would be longer than the last.
    constexpr double part_of_earning = 0.75;
    if (filled_ > 0) return granted_ / filled_ * tree.tasks / 2;
    const double most = static_cast<double>(tree.tasks) / 2;
    const double factor = budget_.share * most > part_of_earning ? part_of_earning / budget_.share : most;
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
    // Idle threads cost nothing.
    if (filled_ > 0) earned_ = static_cast<double>(record_.work.ticks - budget_.head_start);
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
