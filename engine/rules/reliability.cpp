#include "muster/engine/rules/rules.hpp"

namespace muster::rules {
namespace {

/// After Achterberg, Koch and Martin, "Branching rules revisited", Operations Research Letters 33 (2005).
class Reliability final : public BranchingRule {
public:
    explicit Reliability(const RuleSettings& settings)
        : threshold_(static_cast<int>(settings.at("threshold"))),
          lookahead_(static_cast<int>(settings.at("lookahead"))),
          pivots_(static_cast<int>(settings.at("pivots"))),
          share_(settings.at("share")) {}

    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const std::vector<std::size_t> order = ranked_by_estimate(node);
        if (order.size() == 1) return order.front();
        std::size_t best = order.front();
        double best_score = -1;
        int misses = 0;
        for (const std::size_t index : order) {
            const Candidate& candidate = node.candidates()[index];
            const bool trusted = node.observations(candidate) >= threshold_ || node.probing_share() >= share_;
            const double score = node.product(trusted ? node.estimate(candidate) : node.probe(candidate, pivots_));
            misses = score > best_score ? 0 : misses + 1;
            if (misses == 0) {
                best = index;
                best_score = score;
            }
            if (misses >= lookahead_ || node.settled()) break;
        }
        return best;
    }

private:
    int threshold_, lookahead_, pivots_;
    double share_;
};

}  // namespace

RuleEntry reliability() {
    return {"reliability",
            "pseudocosts, with probes for splits that have seldom been seen",
            {{"threshold", "observations of each side after which a split is no longer probed", 1},
             {"lookahead", "splits in a row that do not beat the best before the choice is made", 4, 1},
             {"pivots", "pivots of a probe, at most", 500, 1},
             {"share", "share of the search's work that probes may take", 0.1, 0, 1, false}},
            [](const RuleSettings& settings) { return std::make_shared<Reliability>(settings); }};
}

}  // namespace muster::rules
