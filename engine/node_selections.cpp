#include "muster/engine/registry.hpp"

namespace muster {
namespace {

class BestBound : public NodeSelector {
    [[nodiscard]] double priority(const WaitingNode& node) const override { return node.bound; }
};

class Plunge final : public BestBound {
    /// It ends once its bound has risen by this share of the way from the least bound to the cutoff.
    static constexpr double reach = 0.03;

    [[nodiscard]] bool dives(const DiveChance& chance) const override {
        if (chance.cutoff == infinity || chance.least_bound == -infinity) return chance.near;
        return chance.near && chance.next.bound <= chance.least_bound + reach * (chance.cutoff - chance.least_bound);
    }
};

class DepthFirst final : public NodeSelector {
    [[nodiscard]] double priority(const WaitingNode& node) const override { return -node.depth; }
    [[nodiscard]] bool dives(const DiveChance& /*chance*/) const override { return true; }
};

class BestEstimate final : public NodeSelector {
    [[nodiscard]] double priority(const WaitingNode& node) const override { return node.estimate; }
};

}  // namespace

std::vector<SelectorEntry> node_selections() {
    return {
        {"plunge", "the least bound, then down into its children while they stay promising",
         std::make_shared<Plunge>()},
        {"best-bound", "always the least bound: small trees, late solutions", std::make_shared<BestBound>()},
        {"depth-first", "always the deepest node: little memory, a slow bound", std::make_shared<DepthFirst>()},
        {"best-estimate", "the node whose best solution pseudocosts expect to be cheapest",
         std::make_shared<BestEstimate>()},
    };
}

}  // namespace muster
