#include <algorithm>

#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

/// Within this part of the incumbent, a split of the routes may well close both sides, and windows lose their lead.
constexpr double small_gap = 0.06;

class ByPseudocost final : public ScoringRule {
public:
    explicit ByPseudocost(const NodeView& node) : node_(node) {}

private:
    [[nodiscard]] double tier(const Candidate& candidate) const override { return default_tier(candidate, node_); }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }

    const NodeView& node_;
};

/// Probes pay among integer variables, and not among the splits of Y.
class TimeWindow final : public BranchingRule {
public:
    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const auto integers = std::ranges::count(node.candidates(), SplitKind::integer, &Candidate::kind);
        if (integers == std::ssize(node.candidates())) return reliability_->choose(node);
        return ByPseudocost(node).choose(node);
    }

private:
    std::shared_ptr<const BranchingRule> reliability_ = standard_rules().make("reliability");
};

}  // namespace

double default_tier(const Candidate& candidate, const NodeView& node) {
    if (candidate.kind == SplitKind::time_window && node.incumbent() - node.bound() >= small_gap * node.bound())
        return 2;
    return candidate.kind == SplitKind::integer ? 0 : 1;
}

RuleEntry time_window() {
    return plain_rule<TimeWindow>("time-window",
                                  "split when a convoy moves, before anything else, until the gap is small");
}

}  // namespace muster::rules
