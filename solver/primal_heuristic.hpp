#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/plan/schedule.hpp"

namespace muster {

struct HeuristicCall {
    const Problem& problem;
    const Schedule* best_plan = nullptr;  ///< Null while there is none.
    double cost = infinity;               ///< Of that plan.
    std::uint64_t seed = 0;               ///< Differs between calls, and between the runs' seeds.
};

/// Why a proposal did not become the best plan.
struct Refusal {
    std::size_t proposal = 0;  ///< Its index in what propose() returned.
    std::string reason;        ///< A keyword, such as `rule_6`. The plan counts each as `NAME_refused_REASON`.
    std::string message;
};

/// Proposes plans to the default search: before its root, and then at intervals of counted work. It is never called
/// twice at once, so it may keep state. Add it with RuleRegistry::add_heuristic(), and choose it with `--heuristics`.
class PrimalHeuristic {
public:
    virtual ~PrimalHeuristic() = default;
    /// A schedule without runs needs only the arcs and periods of its moves: the solver finds the best loads and
    /// vehicles for them. One that fails the checker is refused.
    virtual std::vector<Schedule> propose(const HeuristicCall& call) = 0;
    /// Called for each refused proposal, before the next call of propose().
    virtual void refused(const Refusal& /*refusal*/) {}
};

}  // namespace muster
