#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class RouteFirst final : public ScoringRule {
    [[nodiscard]] double tier(const Candidate& candidate) const override {
        if (candidate.kind == SplitKind::visit) return 3;
        if (candidate.kind == SplitKind::leg) return 2;
        return candidate.kind == SplitKind::integer ? 0 : 1;
    }
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& node) const override {
        return node.product(node.estimate(candidate));
    }
};

}  // namespace

RuleEntry route_first() { return plain_rule<RouteFirst>("route-first", "settle stops, then legs, then times"); }

}  // namespace muster::rules
