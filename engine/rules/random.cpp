#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

/// The candidates come shuffled by the seed, so the first is a random one.
class Random final : public BranchingRule {
public:
    [[nodiscard]] std::size_t choose(NodeView& /*node*/) const override { return 0; }
};

}  // namespace

RuleEntry random() { return plain_rule<Random>("random", "any split, by the seed"); }

}  // namespace muster::rules
