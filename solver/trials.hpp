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

    Trials(const SolveContext& context, std::int64_t ticks_each) : context_(context), ticks_each_(ticks_each) {}

    /// Ends at the first plan.
    Answer ask(const std::shared_ptr<const Transport>& transport);
    Answer ask(Problem problem) { return ask(std::make_shared<const Transport>(std::move(problem), context_.tuner)); }

    Work work;                     ///< Of all trials.
    std::optional<Solution> plan;  ///< Of the last that found one.

private:
    const SolveContext& context_;
    std::int64_t ticks_each_;
};

/// Of changes that together give a plan, finds some that do too and of which none can be spared, by halving.
/// `suffice` says whether a set of their positions gives a plan.
std::vector<std::size_t> needed_changes(std::size_t count,
                                        const std::function<bool(const std::vector<std::size_t>&)>& suffice);

}  // namespace muster
