#pragma once

#include <string>
#include <vector>

#include "muster/instances/problem.hpp"
#include "muster/plan/plan.hpp"
#include "muster/plan/schedule.hpp"

namespace muster {

struct Violation {
    int rule = 0;  ///< 1 to 10; 0 for a fault that belongs to no rule, such as a misstated objective.
    std::string message;
};

/// One line, such as "rule 4: ...".
std::string describe(const Violation& violation);

struct CostSplit {
    double fixed = 0, loaded = 0, empty = 0;
    double dropped = 0;  ///< For the components that are left behind.
    [[nodiscard]] double total() const { return fixed + loaded + empty + dropped; }
};

struct Verdict {
    std::vector<Violation> violations;
    CostSplit cost;
    [[nodiscard]] bool passed() const { return violations.empty(); }
};

/// Replays a schedule against rules 1 to 9, and rule 10 if vehicles are packed. Uses no LP and no code of the LP
/// models. Safe from any thread.
Verdict check(const Problem& problem, const Schedule& schedule);

/// Takes the rules of the plan's `objective` option, and also holds its stated cost, delay and bounds against the
/// replay. `problem` must be the variant in the plan's options. A plan whose status says that none was found passes if
/// its lists are empty. If both have a clock, the plan's times count as clock times, and the messages give the
/// problem's periods.
Verdict check(const Problem& problem, const Plan& plan);

}  // namespace muster
