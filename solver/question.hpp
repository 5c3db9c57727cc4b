#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "muster/instances/instance.hpp"
#include "muster/solver/best_so_far.hpp"

namespace muster {

/// What has happened, and stays as it is.
struct Past {
    Period now = 0;     ///< Nothing else starts before this period.
    Schedule schedule;  ///< All that does.
};

/// A problem, and what is asked of its plans beside its rules.
struct Question {
    std::shared_ptr<const Transport> transport;
    std::shared_ptr<const Plan> earlier{};  ///< Has the walks for `held` and `mend`.
    std::vector<std::string> held{};        ///< The ids of the components that keep their walks.
    bool mend = false;                      ///< The others keep theirs too, as far as that leaves a plan.
    std::optional<Past> past{};
    const Instance* instance = nullptr;  ///< Set if the problem is just this instance, expanded.

    [[nodiscard]] const Problem& problem() const { return transport->problem; }
    [[nodiscard]] Period now() const { return past ? past->now : 0; }
    /// Whether a component has a move in the past.
    [[nodiscard]] bool has_left(const Component& component) const;
    /// Whether a plan may leave a component behind.
    [[nodiscard]] bool may_drop(const Component& component) const;
    /// Whether its answer takes more than one search.
    [[nodiscard]] bool needs_parts() const;
};

/// Searches for the cheapest plan, and reports to `best_so_far`. Drops and a past are each stated as ordinary problems,
/// whose questions come back here, until one search can answer.
void answer(const Question& question, const SolveContext& context, BestSoFar& best_so_far);

}  // namespace muster
