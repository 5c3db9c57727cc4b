#include <algorithm>
#include <optional>
#include <utility>

#include "muster/engine/rules/fitted_model.hpp"
#include "muster/engine/rules/rules.hpp"
#include "muster/engine/rules/shipped_model.hpp"
#include "muster/support/files.hpp"

namespace muster::rules {
namespace {

constexpr std::size_t most_model_bytes = std::size_t{64} << 20U;

class Learned final : public BranchingRule {
public:
    explicit Learned(const std::string& path)
        : model_(path.empty() ? parse_fitted_model(shipped_model, "the shipped model")
                              : parse_fitted_model(read_file(path, most_model_bytes), path)) {}

    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const auto has = [](const auto& list, const auto& entry) {
            return list.empty() || std::ranges::count(list, entry) > 0;
        };
        const auto known = [&](const Candidate& candidate) { return has(model_.kinds, candidate.kind); };
        if (!has(model_.relaxations, node.relaxation()) || std::ranges::none_of(node.candidates(), known))
            return otherwise_->choose(node);
        const std::vector<Features> rows = node.features();
        std::optional<std::pair<double, std::size_t>> best;
        for (std::size_t index = 0; index < rows.size(); ++index) {
            if (!known(node.candidates()[index])) continue;
            if (const double score = model_.score(rows[index]); !best || score > best->first) best = {score, index};
        }
        return best.value().second;
    }

private:
    FittedModel model_;
    std::shared_ptr<const BranchingRule> otherwise_ = standard_rules().make(default_rule);
};

}  // namespace

RuleEntry learned() {
    return {
        "learned",
        "the split that a fitted model scores highest",
        {},
        {},
        {{"model", "the model's file; without it, one that was fitted to the paper's sizes"}},
        [](const RuleSettings&, const TextSettings& texts) { return std::make_shared<Learned>(texts.at("model")); }};
}

}  // namespace muster::rules
