#include "muster/solver/restatement.hpp"

#include <utility>

#include "muster/plan/checker.hpp"

namespace muster {
namespace {

std::optional<Solution> if_it_passes(const Problem& problem, std::optional<Schedule> schedule,
                                     const std::string& source) {
    if (!schedule) return std::nullopt;
    const Verdict verdict = check(problem, *schedule);
    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), source, *std::move(schedule)};
}

}  // namespace

std::optional<Solution> Restatement::to_changed(const Solution& solution) const {
    if (!changes()) return solution;
    return if_it_passes(changed->problem, forth(std::any_cast<Schedule>(solution.content)), solution.source);
}

std::optional<Solution> Restatement::to_original(const Solution& solution, Work& work) const {
    if (!changes()) return solution;
    return if_it_passes(original->problem, back(std::any_cast<Schedule>(solution.content), work), solution.source);
}

}  // namespace muster
