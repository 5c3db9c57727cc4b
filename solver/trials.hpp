#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "muster/network/transport.hpp"
#include "muster/solver/context.hpp"

namespace muster {

/// Asks whether problems have a plan, by short searches beside the main one.
class Trials {
public:
    enum class Answer { feasible, infeasible, undecided };

    explicit Trials(const SolveContext& context) : context_(context) {}

    /// From now on all trials together may spend this much more. After that they are undecided.
    void allow(std::int64_t ticks) { end_ = work.ticks + ticks; }
    [[nodiscard]] std::int64_t ticks_left() const { return end_ - work.ticks; }
    [[nodiscard]] bool may_go_on() const { return ticks_left() > 0 && !context_.stop_token.requested(); }

    /// Ends at the first plan, or undecided after about `ticks`.
    Answer ask(const std::shared_ptr<const Transport>& transport, std::int64_t ticks) {
        return run(transport, ticks, false);
    }
    /// The same where only the answer matters, so that the costs may be changed.
    Answer ask(Problem problem, std::int64_t ticks);
    /// The same with half of the ticks that are left.
    Answer ask(Problem problem) { return ask(std::move(problem), ticks_left() / 2); }

    Work work;                     ///< Of all trials.
    std::optional<Solution> plan;  ///< Of the last that found one.

private:
    Answer run(const std::shared_ptr<const Transport>& transport, std::int64_t ticks, bool prunes);

    const SolveContext& context_;
    std::int64_t end_ = no_work_limit;
};

/// Of changes that together give a plan, finds some that do too and of which none can be spared, by halving.
/// `suffice` says whether a set of their positions gives a plan.
std::vector<std::size_t> needed_changes(std::size_t count,
                                        const std::function<bool(const std::vector<std::size_t>&)>& suffice);

}  // namespace muster
