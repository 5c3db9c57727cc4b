#pragma once

#include <memory>
#include <optional>
#include <utility>

#include "muster/lp/branching/whole_splits.hpp"
#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/plans/fixed_timetable.hpp"

namespace muster::legs {

/// What all the tree nodes of one relaxation have in common.
struct Subtree {
    std::shared_ptr<const LegModels> models;
    const LegModel* model;  ///< One of them.
    Domain root;
    bool exact;
    std::shared_ptr<const WarmStart> first_start{};  ///< For the root, if it has been solved before.
};

/// What a tree node's attempts at plans tell those below it.
struct LegWarmStart : WarmStart {
    double unrealized = -infinity;  ///< The bound at which DPM-RES last failed to meet it, in money.
    int capacity_violations = 0;    ///< By rounded timetables.
};

/// What a tree node does with its LP's solution, whether vehicles go by handovers or on tours.
class LegNode : public BoundedNode {
public:
    [[nodiscard]] Meaning explain(const Candidate& candidate) const override;
    Probe probe(const Decision& decision, int pivots) override;

protected:
    /// `state` is for the children.
    LegNode(const Subtree& subtree, const NodeRequest& request, std::shared_ptr<LegWarmStart> state);

    /// Applies the path to the domain. If no plan is left, it closes the tree node and returns false.
    bool enter();
    [[nodiscard]] LpLimits limits() const;
    /// Takes in a solve's work and bound. Returns the outcome, unless there is a solution to go on with.
    std::optional<Outcome> take(const LpResult& lp);
    /// Routes and times for the flows, if they are feasible in time.
    std::optional<LegTimetable> schedule();
    WholeSplits whole_splits() { return {model_, domain_, *flows_, result.candidates}; }
    /// For flows that are not feasible in time, or not whole.
    Outcome split();
    /// For flows that are feasible in time, but may cost less than the truth. Unless a plan meets their bound, each
    /// asset must get its own flow.
    Outcome refine(const LegTimetable& timetable, const char* source);
    /// Seeks the best plan for the times of flows that are no plan themselves, unless that has failed at this bound.
    void try_timetable(const LegTimetable& timetable, const char* source);
    /// For flows whose bound no plan meets. Splits until the DPM's LP is strong enough, and then hands the subtree to
    /// it.
    Outcome narrow_for_dpm();
    Outcome hand_to_dpm();
    /// Splits of the encounters that the flows count on.
    void add_pooling_splits();
    void offer(std::optional<Solution> solution);

    /// The LP of a child, for a probe.
    virtual LpResult solve_child(const Domain& child, const LpLimits& limits) = 0;
    /// Of the open columns, by the model's index.
    [[nodiscard]] virtual std::vector<Entry> reduced_costs() const = 0;
    /// Splits of routes and times.
    virtual void add_splits() = 0;
    /// Also the way out for an LP that failed, and so shows nothing to split.
    virtual Outcome hand_on() = 0;

    std::shared_ptr<const LegModels> models_;
    const LegModel& model_;
    double unit_;
    bool exact_;
    NodeRequest request_;  ///< With the subtree's first start at its root.
    double cutoff_;
    Domain domain_;
    std::optional<Flows> flows_;
    bool met_ = false;  ///< A plan found here is within the gap of the bound.
    std::shared_ptr<LegWarmStart> child_state_;

private:
    [[nodiscard]] bool has_small_dpm() const;
    [[nodiscard]] bool stalls_before_dpm() const;
    void round();
    [[nodiscard]] double gap_to_meet() const;
    /// Returns whether a capacity was in the way.
    bool offer_plan_for(const LegTimetable& timetable, const char* source, Effort effort);
};

/// A relaxation whose decisions are those of a Domain.
class LegRelaxation : public Relaxation {
public:
    explicit LegRelaxation(Subtree subtree) : subtree_(std::move(subtree)) {}

    [[nodiscard]] std::string describe(const Decision& decision) const override;
    [[nodiscard]] std::optional<std::vector<Decision>> pin(const Solution& solution) const override;

protected:
    Subtree subtree_;
};

}  // namespace muster::legs
