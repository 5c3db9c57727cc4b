#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class Pseudocost final : public ScoringRule {
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }
};

}  // namespace

RuleEntry pseudocost() { return plain_rule<Pseudocost>("pseudocost", "the split whose past gains were largest"); }

}  // namespace muster::rules
