#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/branching/drawing.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/legs/flows.hpp"
#include "muster/lp/tree_node/diagnosis.hpp"

namespace muster::legs {

struct MasterSolution {
    LpResult lp;                   ///< Its bound is proved under every status.
    std::optional<Flows> flows{};  ///< If the status is `optimal`.
};

/// Decisions that every plan below a cutoff obeys.
struct Fixings {
    std::vector<Decision> decisions;
    double least_bound = infinity;  ///< Of all that they rule out, in LP units.
    std::int64_t ticks = 0;
};

/// What is left of a limit after this work. It is never 0, so that each solve makes some progress.
inline std::int64_t ticks_left(std::int64_t limit, const Work& spent) {
    return limit == no_work_limit ? no_work_limit : std::max<std::int64_t>(1, limit - spent.ticks);
}

/// The LP of one tree node. This is all that a relaxation on legs has to provide; leg_node.cpp does the rest.
/// Costs and bounds are in LP units.
class Master {
public:
    virtual ~Master() = default;

    virtual MasterSolution solve(const LpLimits& limits) = 0;

    /// For a solution that fits in no timetable: the splits of times that this LP gains most from.
    virtual void add_time_splits(const Flows& flows, std::vector<Candidate>& splits) const = 0;
    /// For a solution with whole routes and vehicles that fits in a timetable: the flaw that is left.
    virtual Diagnosis inspect(const Flows& flows, const LegTimetable& timetable, Work& work) = 0;
    /// Prepares the next solve() to mend that flaw. Called only if inspect() said that it can.
    virtual void tighten() = 0;

    /// Reduced-cost fixing, before a split.
    [[nodiscard]] virtual Fixings fix(double /*bound*/, double /*cutoff*/) const { return {}; }
    /// What the children's masters start from, or this tree node's own after a pause.
    virtual std::shared_ptr<const WarmStart> remember() = 0;

    /// For the branching rule, after remember(): bounds a child, and leaves the last solution as it is.
    virtual LpResult probe(const Domain& child, const LpLimits& limits) = 0;
    /// Of the open columns, by the leg model's index.
    [[nodiscard]] virtual std::vector<Entry> reduced_costs() const = 0;
    /// As it was last solved.
    [[nodiscard]] virtual LabelledLp labelled_lp() const = 0;
};

}  // namespace muster::legs
