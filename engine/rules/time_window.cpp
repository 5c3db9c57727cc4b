#include <algorithm>

#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class WindowsFirst final : public ScoringRule {
    [[nodiscard]] double tier(const Candidate& candidate) const override {
        if (candidate.kind == SplitKind::time_window) return 2;
        return candidate.kind == SplitKind::integer ? 0 : 1;
    }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }
};

/// Probes pay among integer variables, and not among the splits of Y.
class TimeWindow final : public BranchingRule {
public:
    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const auto integers = std::ranges::count(node.candidates(), SplitKind::integer, &Candidate::kind);
        return integers == std::ssize(node.candidates()) ? reliability_->choose(node) : WindowsFirst().choose(node);
    }

private:
    std::shared_ptr<const BranchingRule> reliability_ = standard_rules().make("reliability");
};

}  // namespace

RuleEntry time_window() {
    return plain_rule<TimeWindow>("time-window", "split when a convoy moves, before anything else");
}

}  // namespace muster::rules
