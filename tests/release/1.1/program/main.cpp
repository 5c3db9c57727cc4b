// A program as it could be written against release 1.1. It includes every header that was installed, calls every
// function that was new, and derives from every class that allows it. Run it in a copy of ../files.

#include <algorithm>
#include <fstream>
#include <iostream>
#include <muster/app/command_line.hpp>
#include <muster/cli/options.hpp>
#include <muster/cli/solve.hpp>
#include <muster/engine/branching.hpp>
#include <muster/engine/candidate.hpp>
#include <muster/engine/features.hpp>
#include <muster/engine/node_selector.hpp>
#include <muster/engine/registry.hpp>
#include <muster/instances/generator.hpp>
#include <muster/instances/ids.hpp>
#include <muster/instances/instance.hpp>
#include <muster/instances/instance_file.hpp>
#include <muster/instances/problem.hpp>
#include <muster/plan/checker.hpp>
#include <muster/plan/plan.hpp>
#include <muster/plan/plan_file.hpp>
#include <muster/plan/schedule.hpp>
#include <muster/plan/summary.hpp>
#include <muster/solver/options.hpp>
#include <muster/solver/primal_heuristic.hpp>
#include <muster/solver/solve.hpp>
#include <muster/support/error.hpp>
#include <muster/support/numbers.hpp>
#include <muster/support/random.hpp>
#include <muster/support/sample.hpp>
#include <muster/support/text.hpp>
#include <sstream>

using namespace muster;

namespace {

void expect(bool holds, const std::string& what) {
    if (!holds) throw InternalError(what);
}

std::string text_of(const std::string& path) { return (std::ostringstream() << std::ifstream(path).rdbuf()).str(); }

/// Asks a tree node all that it can, and records what it chose.
class Curious final : public RuleRun {
public:
    explicit Curious(std::string label) : label_(std::move(label)) {}

    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const std::vector<Features> rows = node.features();
        const std::vector<double> scores = node.strong_scores(20);
        expect(rows.size() == node.candidates().size() && scores.size() == rows.size(), "a row for each candidate");
        expect(rows[0].size() == feature_names.size() && rows[0][7] == node.candidates()[0].violation, "features");
        expect(node.id() > node.parent_id() && !node.relaxation().empty() && node.gap() >= 0, "the tree node");
        expect((node.best_plan() != nullptr) == (node.incumbent() < infinity), "the incumbent");
        const Meaning meaning = node.meaning(node.candidates()[0]);
        expect(meaning.convoy < node.problem()->components.count() && !meaning.text.empty(), "the meaning");
        const auto best = static_cast<std::size_t>(std::ranges::max_element(scores) - scores.begin());
        node.record(label_, rows[best]);
        node.count("calls", 1);
        return best;
    }
    void learn(const Sample& sample) override { learned_ += sample.name == label_ ? 1 : 0; }
    std::map<std::string, std::int64_t> finish() override { return {{"learned", learned_}}; }

private:
    std::string label_;
    std::int64_t learned_ = 0;
};

class Probing final : public BranchingRule {
public:
    explicit Probing(std::string label) : label_(std::move(label)) {}

    [[nodiscard]] std::size_t choose(NodeView& /*node*/) const override { return 0; }
    [[nodiscard]] std::shared_ptr<RuleRun> start(const Problem* /*problem*/) const override {
        return std::make_shared<Curious>(label_);
    }

private:
    std::string label_;
};

/// Fills nothing but what a rule must, so that each of the others is called as the class defines it.
class BareRun final : public RuleRun {
public:
    [[nodiscard]] std::size_t choose(NodeView& /*node*/) const override { return 0; }
};

class Shallowest : public NodeSelector {
public:
    [[nodiscard]] double priority(const WaitingNode& node) const override { return node.depth; }
};

class Diving final : public Shallowest {
public:
    [[nodiscard]] bool dives(const DiveChance& chance) const override {
        return chance.near && chance.next.bound < chance.cutoff;
    }
};

class StoredPlan final : public PrimalHeuristic {
public:
    std::vector<Schedule> propose(const HeuristicCall& call) override {
        if (call.problem.name != "dated" || call.best_plan != nullptr) return {};
        return {read_plan("dated.plan.json").schedule};
    }
};

/// How a rule's own unit test would stand in for the engine.
class FakeNode final : public NodeView {
public:
    [[nodiscard]] std::span<const Candidate> candidates() const override { return candidates_; }
    [[nodiscard]] int depth() const override { return 0; }
    [[nodiscard]] double bound() const override { return 0; }
    [[nodiscard]] Gains estimate(const Candidate& /*candidate*/) const override { return {}; }
    [[nodiscard]] int observations(const Candidate& /*candidate*/) const override { return 0; }
    Gains probe(const Candidate& /*candidate*/, int /*pivots*/) override { return {}; }
    [[nodiscard]] double product(const Gains& /*gains*/) const override { return 0; }
    [[nodiscard]] double probing_share() const override { return 0; }
    [[nodiscard]] bool settled() const override { return false; }
    [[nodiscard]] Meaning meaning(const Candidate& /*candidate*/) const override { return {.text = "up"}; }
    std::vector<double> strong_scores(int /*pivots*/) override { return {1, 2}; }
    [[nodiscard]] std::int64_t id() const override { return 2; }
    [[nodiscard]] std::int64_t parent_id() const override { return 1; }
    [[nodiscard]] std::string relaxation() const override { return "fake"; }
    [[nodiscard]] const Problem* problem() const override { return &problem_; }
    [[nodiscard]] const Schedule* best_plan() const override { return nullptr; }
    [[nodiscard]] double incumbent() const override { return infinity; }
    [[nodiscard]] double gap() const override { return 1; }
    void record(const std::string& /*name*/, std::span<const double> /*values*/) override {}
    void count(const std::string& /*name*/, std::int64_t /*amount*/) override {}

private:
    std::vector<Candidate> candidates_{2};
    Problem problem_;
};

RuleRegistry own_rules() {
    RuleRegistry rules = standard_rules();
    rules.add(
        {"probing",
         "records its choices",
         {},
         {},
         {TextParameter{"label", "of the samples", "chosen"}},
         [](const RuleSettings&, const TextSettings& texts) { return std::make_shared<Probing>(texts.at("label")); }});
    rules.add_selection(SelectorEntry{"diving", "the shallowest, and then down", std::make_shared<Diving>()});
    rules.add_heuristic(HeuristicEntry{"stored", "a plan from a file", [] { return std::make_shared<StoredPlan>(); }});
    expect(rules.selections().size() == node_selections().size() + 1 && rules.heuristics().back().name == "stored",
           "the registry");

    FakeNode node;
    expect(rules.make("probing")->start(nullptr)->choose(node) == 1, "a rule with state");
    BareRun bare;
    bare.learn({});
    expect(bare.finish().empty() && bare.start(nullptr) == nullptr && !Shallowest().dives({}), "the defaults");
    return rules;
}

void stored_files_open_whole() {
    const Instance instance = read_instance("dated.json");
    expect(to_json(instance) == text_of("dated.json"), "dated.json");
    expect(read_instance("dated.xlsx") == instance && read_instance("dated-tables") == instance, "tables");
    expect(read_instance("every_field.xlsx") == read_instance("every_field.json"), "every_field.xlsx");
    for (const std::string file : {"dated.plan.json", "whole.plan.json", "packed.plan.json", "held.plan.json",
                                   "infeasible.plan.json", "stopped.plan.json", "unbounded.plan.json"}) {
        const std::string written = format_plan(read_plan(file));
        std::istringstream stored(text_of(file));
        for (std::string line; std::getline(stored, line);) {
            // A list or an object may have gained entries at its end.
            line.erase(line.find_last_not_of("]}, ") + 1);
            if (written.find(line) == std::string::npos) throw InternalError(line.insert(0, file + " has lost "));
        }
    }
    Plan plan;
    plan.samples = {Sample{"chosen", 2, {1, 2987042.9724208782}}, Sample{"chosen", 3, {2, 3277863.8121049376}}};
    expect(format_samples(plan) == text_of("python-campaign/samples/p01.recorded.0.csv"), "the format of samples");
}

void search_with_plugins(const RuleRegistry& rules) {
    SolveOptions options;
    options.rules = rules;
    options.branching = "probing:label=mine";
    options.node_selection = "diving";
    options.relaxation = "handovers";
    options.root = "auto";
    options.node_limit = 10;
    options.work_limit = 50;
    options.absolute_gap = 1;
    Plan plan = solve(generate(paper_recipe(6)), options);
    expect(plan.samples.at(0).name == "mine" && plan.counters.at("rule_calls") == plan.counters.at("rule_learned"),
           "samples and counters");
    expect(plan.root && plan.root->bound <= plan.bound, "the root");

    options.heuristics = {"stored"};
    plan = solve(read_instance("dated.json"), options);
    expect(plan.solved() && plan.objective <= read_plan("dated.plan.json").objective.value() + 1e-6, "a heuristic");
}

void pack_and_repair() {
    const Instance instance = read_instance("dated.json");
    const Plan packed = read_plan("packed.plan.json");
    const Problem problem = expand(instance, Variant{false, false, true, true});
    expect(check(problem, packed).passed() && !packed.schedule.manifests.at(0).contents.empty(), "manifests");
    expect(std::string(vehicles_keyword(problem.variant)) == "packed", "the keyword");
    expect(problem.clock && problem.clock->period_seconds == 1800 && packed.clock, "the clock");

    SolveOptions options;
    options.variant = problem.variant;
    options.debug_plan = packed;
    expect(solve(instance, options).status == Plan::Status::optimal, "a debug plan");
    options.debug_plan.reset();
    options.repair = read_plan("dated.plan.json");
    options.hold = {"stores"};
    expect(check(problem, solve(instance, options)).passed(), "a repair");
}

void use_the_rest() {
    expect(generate(long_recipe(1)) == read_instance(MUSTER_DATA_DIRECTORY "/long/l01.json"), "the long set");
    expect(generate(large_recipe(1)) == read_instance(MUSTER_DATA_DIRECTORY "/large/m01.json"), "the large set");
    expect(joined({"a", "b"}, "+") == "a+b" && to_string(Plan::StopReason::work_limit) == "work_limit", "text");
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const RuleRegistry rules = own_rules();
        stored_files_open_whole();
        search_with_plugins(rules);
        pack_and_repair();
        use_the_rest();
        return run_command_line(argc, argv, rules, MUSTER_DATA_DIRECTORY);
    } catch (const std::exception& error) {
        std::cerr << "a promise is broken: " << error.what() << '\n';
        return 1;
    }
}
