#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

class Strong final : public BranchingRule {
public:
    explicit Strong(const RuleSettings& settings)
        : candidates_(static_cast<std::size_t>(settings.at("candidates"))),
          pivots_(static_cast<int>(settings.at("pivots"))) {}

    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const std::vector<std::size_t> order = ranked_by_estimate(node);
        std::size_t best = order.front();
        double best_score = -1;
        for (std::size_t rank = 0; rank < order.size() && rank < candidates_ && !node.settled(); ++rank) {
            const double score = node.product(node.probe(node.candidates()[order[rank]], pivots_));
            if (score <= best_score) continue;
            best = order[rank];
            best_score = score;
        }
        return best;
    }

private:
    std::size_t candidates_;
    int pivots_;
};

}  // namespace

RuleEntry strong() {
    return {"strong",
            "probe both sides of many splits, and take the largest gains",
            {{"candidates", "splits probed at a tree node, at most", 32, 1},
             {"pivots", "pivots of a probe, at most", 500, 1}},
            [](const RuleSettings& settings) { return std::make_shared<Strong>(settings); }};
}

}  // namespace muster::rules
