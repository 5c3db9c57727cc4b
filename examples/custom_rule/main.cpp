// The whole `muster` program, with one more branching rule.

#include <algorithm>
#include <memory>
#include <muster/app/command_line.hpp>

namespace {

/// Scores a split by a blend of its smaller and its larger expected gain, where the standard rules multiply them.
class Blend final : public muster::ScoringRule {
public:
    explicit Blend(double weight) : weight_(weight) {}

private:
    [[nodiscard]] double score(const muster::Candidate& candidate, const muster::NodeView& node) const override {
        const auto [down, up] = node.estimate(candidate);
        return (1 - weight_) * std::min(down, up) + weight_ * std::max(down, up);
    }

    double weight_;
};

}  // namespace

int main(int argc, char** argv) {
    muster::RuleRegistry rules = muster::standard_rules();
    rules.add({
        .name = "blend",
        .help = "a weighted sum of the two expected gains",
        .parameters =
            {{.name = "weight", .help = "of the larger gain", .default_value = 0.2, .most = 1, .whole = false}},
        .make = [](const muster::RuleSettings& settings) { return std::make_shared<Blend>(settings.at("weight")); },
    });
    return muster::run_command_line(argc, argv, rules);
}
