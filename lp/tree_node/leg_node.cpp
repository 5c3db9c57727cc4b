// What the default search does at one tree node. Start with LegNode::work().

#include "muster/lp/tree_node/leg_node.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/explanation.hpp"
#include "muster/lp/tree_node/leg_codec.hpp"
#include "muster/lp/tree_node/plan_finder.hpp"
#include "muster/lp/tree_node/stages.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {
namespace {

/// What a tree node leaves to its children.
struct Inheritance final : WarmStart {
    std::shared_ptr<const WarmStart> master;
    PlanHistory plans;

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + master->bytes(); }
};

class LegNode final : public BoundedNode {
public:
    LegNode(NodeScope scope, const Formulation& formulation)
        : node_(std::move(scope)),
          formulation_(formulation),
          parent_(dynamic_cast<const Inheritance*>(node_.request.warm_start.get())),
          plans_(node_, formulation.name, parent_ != nullptr ? parent_->plans : PlanHistory{}, result) {}

    Outcome work();

    Probe probe(const Decision& decision, int pivots) override;
    [[nodiscard]] Meaning explain(const Candidate& candidate) const override;
    void draw_graph(std::span<const Candidate> candidates, LpGraph& graph) const override {
        graph = graph_of(node_.model, master_->labelled_lp(), candidates);
    }

private:
    bool enter();
    LpStatus solve();
    [[nodiscard]] Situation situation(const Diagnosis& diagnosis) const;
    Outcome split(std::vector<Candidate> splits);
    Outcome hand_on(Stage stage);
    Outcome narrow_for_dpm();
    Outcome pause();
    void leave_inheritance();
    [[nodiscard]] double lp_cutoff() const { return plans_.cutoff() / node_.cost_unit(); }

    NodeScope node_;
    const Formulation& formulation_;
    const Inheritance* parent_;
    PlanFinder plans_;
    std::unique_ptr<Master> master_;
    std::optional<Flows> flows_;  ///< The master's last solution.
};

Outcome LegNode::work() {
    if (!enter()) return Outcome::closed;
    while (true) {
        // 1. Solve the LP.
        const LpStatus status = solve();
        if (status == LpStatus::infeasible || status == LpStatus::cut_off) return Outcome::closed;
        if (status == LpStatus::unfinished) return pause();

        // 2. Name the solution's flaw.
        Diagnosis diagnosis = diagnose(node_, *master_, flows_, result.bound, result.work);
        result.flaw = to_string(diagnosis.flaw);

        // 3. Try for plans.
        if (flows_) plans_.try_on(*flows_, diagnosis);

        // 4. Take the step that the policy names.
        const Step step = next_step(situation(diagnosis));
        switch (step.action) {
            case Action::close:
                return Outcome::closed;
            case Action::tighten:
                master_->tighten();
                continue;
            case Action::split:
                return split(std::move(diagnosis.splits));
            case Action::hand_on:
                return hand_on(step.stage);
            case Action::narrow:
                return narrow_for_dpm();
            case Action::come_back:
                return pause();
            case Action::give_up:
                return Outcome::given_up;
        }
    }
}

/// Applies the path to the domain, and sets up the LP. Returns false if no plan is left.
bool LegNode::enter() {
    result.stage = to_string(node_.stage);
    result.bound = infinity;
    if (!node_.model.feasible) return false;
    for (const Decision& decision : node_.request.path) node_.domain.apply(decision);
    result.work.ticks += node_.domain.ticks();
    if (!node_.domain.propagate()) return false;
    result.bound = std::max(node_.request.bound, 0.0);
    master_ = formulation_.make_master(node_, parent_ != nullptr ? parent_->master.get() : nullptr);
    return true;
}

/// Takes in the master's solution, its bound and its work.
LpStatus LegNode::solve() {
    const std::int64_t ticks = ticks_left(node_.request.tick_limit, result.work);
    auto [lp, flows] = master_->solve({.cutoff = lp_cutoff(), .ticks = ticks, .stop_token = node_.request.stop_token});
    flows_ = std::move(flows);
    if (flows_) flows_->packing_efforts = plans_.history().packing_efforts;
    result.work += lp.work;
    result.bound = std::max(result.bound, lp.bound * node_.cost_unit());
    return result.bound >= plans_.cutoff() ? LpStatus::cut_off : lp.status;
}

Situation LegNode::situation(const Diagnosis& diagnosis) const {
    return {.stage = node_.stage,
            .flaw = diagnosis.flaw,
            .plan_meets_bound = plans_.meets_bound(),
            .can_tighten = diagnosis.can_tighten,
            .can_split = !diagnosis.splits.empty(),
            .stalled = flows_ && has_stalled(node_, *flows_, diagnosis, result.bound, plans_.cutoff()),
            .exact = node_.subtree.exact};
}

Outcome LegNode::split(std::vector<Candidate> splits) {
    result.candidates = std::move(splits);
    Fixings fixings = master_->fix(result.bound / node_.cost_unit(), lp_cutoff());
    result.implied = std::move(fixings.decisions);
    result.discarded_bound = fixings.least_bound * node_.cost_unit();
    result.work.ticks += fixings.ticks;
    leave_inheritance();
    return Outcome::split;
}

Outcome LegNode::hand_on(Stage stage) {
    result.successor = make_successor(stage, node_, flows_);
    return Outcome::handed_on;
}

Outcome LegNode::narrow_for_dpm() {
    std::vector<Candidate> splits = narrowing_splits(node_, flows_.value());
    return splits.empty() ? hand_on(Stage::dpm) : split(std::move(splits));
}

Outcome LegNode::pause() {
    leave_inheritance();
    return Outcome::unfinished;
}

void LegNode::leave_inheritance() {
    const auto inheritance = std::make_shared<Inheritance>();
    inheritance->master = master_->remember();
    inheritance->plans = plans_.history();
    result.warm_start = inheritance;
}

Probe LegNode::probe(const Decision& decision, int pivots) {
    Domain child = node_.domain;
    child.apply(decision);
    Probe probe{infinity, {child.ticks() / 2}};
    if (!child.propagate()) return probe;
    const LpResult lp =
        master_->probe(child, {.cutoff = lp_cutoff(), .pivots = pivots, .stop_token = node_.request.stop_token});
    probe.bound = std::max(result.bound, lp.bound * node_.cost_unit());
    probe.work += lp.work;
    return probe;
}

Meaning LegNode::explain(const Candidate& candidate) const {
    std::vector<Entry> costs = master_->reduced_costs();
    for (Entry& cost : costs) cost.value *= node_.cost_unit();
    return legs::explain(node_.model, node_.domain, flows_.value(), costs, candidate);
}

class LegRelaxation final : public Relaxation {
public:
    LegRelaxation(Subtree subtree, Formulation formulation)
        : subtree_(std::move(subtree)), formulation_(std::move(formulation)), tuning_{model().techniques.tuner} {}

    [[nodiscard]] std::string name() const override { return formulation_.name; }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override {
        return make_leg_codec(subtree_, formulation_.stage);
    }

    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        NodeScope scope{subtree_, model(), formulation_.stage, tuning_, request, subtree_.root};
        if (request.path.empty() && !request.warm_start) scope.request.warm_start = subtree_.first_start;
        auto node = std::make_unique<LegNode>(std::move(scope), formulation_);
        node->result.outcome = node->work();
        return node;
    }

    [[nodiscard]] std::string describe(const Decision& decision) const override {
        return legs::describe(model(), decision);
    }

    [[nodiscard]] std::optional<std::vector<Decision>> pin(const Solution& solution) const override {
        const auto& schedule = std::any_cast<const Schedule&>(solution.content);
        return decisions_of(model().network, timetable_of(model().problem(), schedule));
    }

private:
    [[nodiscard]] const LegModel& model() const { return *subtree_.model; }

    Subtree subtree_;
    Formulation formulation_;
    TreeNodeTuning tuning_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_leg_relaxation(Subtree subtree, Formulation formulation) {
    return std::make_shared<LegRelaxation>(std::move(subtree), std::move(formulation));
}

}  // namespace muster::legs
