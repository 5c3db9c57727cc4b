#pragma once

#include <cstdint>

#include "muster/engine/companion.hpp"
#include "muster/heuristics/tuning.hpp"

namespace muster {

/// Decides how much work the heuristics get for each tick of the tree. They get more while they close the gap faster
/// than the tree does. While better plans keep coming they get at least a floor, which is the higher the larger the
/// model and the wider the gap.
class WorkShare {
public:
    /// `columns` are those of the leg model.
    WorkShare(double columns, const Tuner& tuner);

    /// What the heuristics start with.
    [[nodiscard]] CompanionBudget budget() const;
    /// For a tree whose work grows with the convoys, and not with the leg model.
    void shorten_head_start(int convoys);
    [[nodiscard]] bool head_start_is_over() const { return spent_ >= budget().head_start; }
    /// Notes a slice of so many ticks, before and after which the best plan had these costs. Returns the new share.
    double note(const CompanionRequest& request, std::int64_t ticks, double before, double after);

    /// For checkpoints.
    void remember(std::map<std::string, double>& memory) const;
    void recall(std::map<std::string, double> memory);

    [[nodiscard]] std::int64_t spent() const { return spent_; }
    /// The ticks that had been spent when the plan last became markedly better.
    [[nodiscard]] std::int64_t improved_at() const { return improved_at_; }
    /// Whether the heuristics have had more work than a short search would give them.
    [[nodiscard]] bool is_long() const { return spent_ >= tuning_.short_search; }

private:
    /// A gain for each tick, of which the last quarter of the work or so is remembered.
    class RecentRate {
    public:
        void note(double gain, std::int64_t all_ticks);
        [[nodiscard]] double value() const { return gain_ / (1 + ticks_); }

    private:
        std::int64_t seen_ = 0;
        double gain_ = 0, ticks_ = 0;
    };

    ShareTuning tuning_;
    double columns_;
    double longest_head_start_ = 1e15;
    double seen_bound_ = -infinity;
    std::int64_t spent_ = 0, improved_at_ = 0;
    RecentRate own_rate_, tree_rate_;
};

}  // namespace muster
