#include "muster/engine/features.hpp"
#include "solver/known_cases.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;

namespace {

/// Branches as `reliability` does, after it has labelled the candidates if it is told to.
class Labeller final : public BranchingRule {
public:
    explicit Labeller(std::string name) : name_(std::move(name)) {}

    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        if (!name_.empty()) node.record(name_, node.strong_scores(100));
        return rule_->choose(node);
    }

private:
    std::string name_;
    std::shared_ptr<const BranchingRule> rule_ = standard_rules().make("reliability");
};

SolveOptions with_labeller(const std::string& branching) {
    SolveOptions options = on_one_thread();
    options.rules.add({.name = "labeller",
                       .help = "",
                       .parameters = {},
                       .make = {},
                       .text_parameters = {{"name", "of the samples"}},
                       .make_with_text = [](const RuleSettings&, const TextSettings& texts) {
                           return std::make_shared<Labeller>(texts.at("name"));
                       }});
    set_option(options, "branching", branching);
    options.node_limit = 40;
    return options;
}

}  // namespace

TEST_CASE("strong scores leave the search as it is, on any number of threads") {
    const Instance instance = read_instance("instances/paper/p06.json");
    const Plan plain = solve(instance, with_labeller("labeller"));
    CHECK(plain.samples.empty());
    for (const int threads : {1, 2}) {
        SolveOptions options = with_labeller("labeller:name=My labels");
        options.threads = threads;
        const Plan labelled = solve(instance, options);
        CHECK(labelled.counters == plain.counters);
        CHECK(labelled.bound == plain.bound);
        CHECK(std::ranges::max(labelled.samples.at(0).values) > 0);
        CHECK(format_samples(labelled).starts_with("\"My labels\",2,"));
    }
    check_mentions(refusal([] { with_labeller("labeller:nam=x"); }), "it takes name");
}

TEST_CASE("an absolute gap ends the search early") {
    const Instance instance = read_instance("instances/paper/p06.json");
    SolveOptions options = on_one_thread();
    const Plan exact = solve(instance, options);
    options.absolute_gap = 300'000;
    const Plan rough = solve(instance, options);
    CHECK(rough.status == Plan::Status::optimal);
    CHECK(rough.nodes < exact.nodes);
    CHECK(*rough.objective - *rough.bound <= 300'001);
    CHECK(*rough.bound <= *exact.objective);
}
