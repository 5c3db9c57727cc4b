#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class MostInfeasible final : public ScoringRule {
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& /*node*/) const override {
        return candidate.violation;
    }
};

}  // namespace

RuleEntry most_infeasible() {
    return plain_rule<MostInfeasible>("most-infeasible", "the split that the relaxation violates most");
}

}  // namespace muster::rules
