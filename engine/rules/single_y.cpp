#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class SingleY final : public ScoringRule {
public:
    [[nodiscard]] bool wants_single_y() const override { return true; }

private:
    [[nodiscard]] double tier(const Candidate& candidate) const override {
        if (candidate.kind == SplitKind::single_y) return 2;
        return candidate.kind == SplitKind::integer ? 0 : 1;
    }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& /*node*/) const override {
        return candidate.violation;
    }
};

}  // namespace

RuleEntry single_y() { return plain_rule<SingleY>("single-y", "the most fractional single Y: the textbook baseline"); }

}  // namespace muster::rules
