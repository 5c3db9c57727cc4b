#pragma once

#include <optional>

#include <utility>

#include "muster/lp/plans/fixed_timetable.hpp"
#include "muster/lp/tree_node/diagnosis.hpp"

namespace muster::legs {

/// The attempts at plans on the way down to a tree node. They decide how soon DPM-RES is tried again, and which
/// packings are known.
struct PlanHistory {
    double unmet_bound = -infinity;                             ///< That DPM-RES last failed to meet, in money.
    int capacity_violations = 0;                                ///< By rounded timetables.
    std::shared_ptr<const packing::Efforts> packing_efforts{};  ///< As in Flows.
};

/// Makes plans of a tree node's solutions. They and their work go into its result.
class PlanFinder {
public:
    /// `source` names the plans that come from the relaxation's own timetables.
    PlanFinder(const NodeScope& node, const char* source, PlanHistory history, NodeResult& result)
        : node_(node), source_(source), history_(std::move(history)), result_(result), cutoff_(node.request.cutoff) {}

    /// The less is wrong with the solution, the more it tries.
    void try_on(const Flows& flows, const Diagnosis& diagnosis);

    /// A plan found here is within the gap of the bound.
    [[nodiscard]] bool meets_bound() const { return meets_bound_; }
    /// The request's, or the cost of a better plan found here.
    [[nodiscard]] double cutoff() const { return cutoff_; }
    [[nodiscard]] const PlanHistory& history() const { return history_; }

private:
    void round_now_and_then(const Flows& flows);
    void try_before_dpm(const Flows& flows, const LegTimetable& timetable);
    void pack_and_try(const Flows& flows, const LegTimetable& timetable);
    /// Seeks the best plan for a timetable. Returns whether a capacity was in the way.
    bool solve(const LegTimetable& timetable, const char* source, Effort effort);
    void keep(std::optional<Solution> plan);
    /// A plan that costs no more meets the bound.
    [[nodiscard]] double good_enough() const;

    const NodeScope& node_;
    const char* source_;
    PlanHistory history_;
    NodeResult& result_;
    double cutoff_;
    bool meets_bound_ = false;
};

}  // namespace muster::legs
