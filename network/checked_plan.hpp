#pragma once

#include <optional>
#include <string>
#include <utility>

#include "muster/engine/relaxation.hpp"
#include "muster/plan/checker.hpp"

namespace muster {

/// The schedule as a solution, at the checker's cost, if it passes.
inline std::optional<Solution> checked(const Problem& problem, Schedule schedule, std::string source, Work& work) {
    work.ticks += 20 + std::ssize(schedule.runs);
    const Verdict verdict = check(problem, schedule);

    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), std::move(source), std::move(schedule)};
}

}  // namespace muster
