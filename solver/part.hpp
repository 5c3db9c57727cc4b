#pragma once

#include <optional>
#include <string>

#include "muster/solver/question.hpp"
#include "muster/solver/restatement.hpp"

namespace muster {

/// A solve within a solve, on the same clock. It has no files: no given plan, checkpoint, log or trace.
struct InnerSolve {
    /// `change` gets the options before anything reads them.
    InnerSolve(const SolveContext& outer, const BestSoFar& outer_best,
               const std::function<void(SolveOptions&)>& change);
    InnerSolve(const InnerSolve&) = delete;
    InnerSolve& operator=(const InnerSolve&) = delete;

    SolveOptions options;
    SolveContext context;
    BestSoFar best_so_far;
};

/// How one of the several searches of a solve is run, and what it counts for.
struct Terms {
    std::string name;                    ///< For the log and the counters.
    std::int64_t ticks = no_work_limit;  ///< A part without a budget leads: the log, trace and counters are its own.
    /// No plan that the restatement leaves out costs less than this. So the whole solve's bound is the lesser of this
    /// and the part's.
    double elsewhere = -infinity;
    /// The part ends at its first plan, and its bound says only whether it has any.
    bool any_plan = false;
    std::optional<double> gap{};  ///< In place of the solve's own.
};

struct Finding {
    double bound = 0;                ///< On the plans that the restatement keeps, in the original's costs.
    std::optional<Solution> plan{};  ///< The best, as one of the changed problem.
    bool cut_short = false;          ///< More work might find more.
};

/// The budget with which a part is first tried.
std::int64_t first_budget(const Problem& problem);

/// Asks `question` of the changed problem, by the chosen method. Each plan that maps back is offered as it comes.
Finding solve_part(const Restatement& restatement, Question question, const Terms& terms, const SolveContext& context,
                   BestSoFar& best_so_far);

}  // namespace muster
