#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class Component final : public ScoringRule {
    [[nodiscard]] double tier(const Candidate& candidate) const override {
        // The weight of a whole number is a cost, which cannot be compared with the size of a convoy.
        return candidate.kind == SplitKind::integer ? -1 : candidate.weight;
    }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }
};

}  // namespace

RuleEntry component() { return plain_rule<Component>("component", "settle the largest convoy first"); }

}  // namespace muster::rules
