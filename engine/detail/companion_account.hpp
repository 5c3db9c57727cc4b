#pragma once

#include <map>
#include <memory>
#include <string>

#include "muster/engine/search.hpp"
#include "muster/engine/tuning.hpp"

namespace muster::detail {

/// What the tree is doing as a slice begins.
struct TreeLoad {
    std::int64_t width = 0;       ///< As in SearchOptions.
    std::int64_t tasks = 0;       ///< Under way.
    std::int64_t task_ticks = 0;  ///< What one of them may be expected to take; 0 if none has ended yet.
};

/// What a companion has earned from the tree's work, and what it has spent.
class CompanionAccount {
public:
    using Memory = std::map<std::string, double>;

    CompanionAccount(std::shared_ptr<Companion> companion, const CompanionBudget& budget, const EngineTuning& tuning);

    [[nodiscard]] Companion& companion() const { return *companion_; }
    [[nodiscard]] const CompanionRecord& record() const { return record_; }
    [[nodiscard]] const CompanionBudget& budget() const { return budget_; }

    /// The tree has done `ticks` more, and `tree_ticks` in all.
    void earn(std::int64_t ticks, std::int64_t tree_ticks);
    [[nodiscard]] std::int64_t ticks_due() const;
    /// Whether it is owed so much that the tree must wait.
    [[nodiscard]] bool is_behind() const { return ticks_due() > most_slice(); }
    /// How long a tree node may work before it pauses for this companion.
    [[nodiscard]] std::int64_t patience() const;

    /// Whether it has a slice to begin: one that it has earned, or one for idle threads.
    [[nodiscard]] bool wants_slice(const TreeLoad& tree) const { return ticks_due() > 0 || idle_threads(tree) > 0; }
    /// Fills in the seed, the ticks, the threads and the memory of its next slice.
    void begin_slice(CompanionRequest& request, std::int64_t work_left, const TreeLoad& tree);
    /// The tree's work during that slice, which is what makes both end together.
    [[nodiscard]] std::int64_t lead(const TreeLoad& tree) const;
    /// Whether its last slice was much shorter than it could have been. It then needs more than one in a round.
    [[nodiscard]] bool fell_short() const { return fell_short_; }
    void end_slice(CompanionResult& slice, double seconds);

    [[nodiscard]] Memory saved() const;
    void resume(Memory memory, bool with_budget);

private:
    [[nodiscard]] std::int64_t most_slice() const;
    [[nodiscard]] std::int64_t idle_threads(const TreeLoad& tree) const;

    std::shared_ptr<Companion> companion_;
    CompanionBudget budget_;
    const EngineTuning& tuning_;
    CompanionRecord record_;
    Memory memory_;
    std::uint64_t slices_ = 0;
    bool exhausted_ = false, fell_short_ = false;
    double earned_ = 0;
    std::int64_t granted_ = 0;  ///< To the slice that is running.
    std::int64_t filled_ = 0;   ///< The idle threads that it has.
    std::int64_t last_ticks_ = 0, last_tasks_ = 0;
};

}  // namespace muster::detail
