#pragma once

#include "muster/plan/delay.hpp"
#include "muster/solver/question.hpp"

namespace muster {

/// Finds the least worst delay by bisection. Each trial asks whether the problem has any plan within some delay.
///
/// A trial has a budget, so that one hard delay holds up neither better plans nor higher bounds. The budget doubles
/// with each round.
class DelaySearch {
public:
    /// `given` has the windows from which delays count. The question's problem is under_objective() of it.
    DelaySearch(const Problem& given, Objective objective, const Question& question, const SolveContext& context,
                BestSoFar& best_so_far);

    /// The least worst delay, and then the least cost.
    void run();
    /// One round of trials, from below and from above. Returns whether another could tell more.
    bool narrow();

private:
    enum class Side { below, above };

    /// Goes inwards in growing steps, up to the first trial that stays undecided. Returns whether that was cut short.
    bool narrow_from(Side side);
    /// Of the plans that are no later than the best. Returns whether it was cut short.
    bool search_costs(std::int64_t ticks);
    [[nodiscard]] Restatement restated(Problem problem) const;
    /// Every plan has a delay of at least low(). The best has high(), which is past `longest_` while there is none.
    [[nodiscard]] Period low() const { return best_so_far_.delay().bound; }
    [[nodiscard]] Period high() const { return best_so_far_.delay().worst.value_or(longest_ + 1); }

    const Problem& given_;
    Objective objective_;
    const Question& question_;
    const SolveContext& context_;
    BestSoFar& best_so_far_;
    Period longest_ = 0;  ///< That the horizon and the windows allow.
    std::int64_t ticks_;
};

}  // namespace muster
