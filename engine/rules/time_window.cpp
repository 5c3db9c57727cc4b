#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class TimeWindow final : public ScoringRule {
    [[nodiscard]] double tier(const Candidate& candidate) const override {
        if (candidate.kind == SplitKind::time_window) return 2;
        return candidate.kind == SplitKind::integer ? 0 : 1;
    }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }
};

}  // namespace

RuleEntry time_window() {
    return plain_rule<TimeWindow>("time-window", "split when a convoy moves, before anything else");
}

}  // namespace muster::rules
