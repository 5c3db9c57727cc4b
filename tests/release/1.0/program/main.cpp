// A program as it could be written against release 1.0. It includes every header that was installed, calls every
// function, derives from every class that allows it, and fills structures by position. Run it in a copy of ../files.

#include <fstream>
#include <iostream>
#include <muster/app/command_line.hpp>
#include <muster/cli/options.hpp>
#include <muster/cli/solve.hpp>
#include <muster/engine/branching.hpp>
#include <muster/engine/candidate.hpp>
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
#include <muster/support/error.hpp>
#include <muster/support/numbers.hpp>
#include <muster/support/random.hpp>
#include <muster/support/text.hpp>
#include <sstream>

using namespace muster;

namespace {

static_assert(static_cast<int>(SplitKind::sharing) == 6 && static_cast<int>(Plan::Status::unknown) == 3);
static_assert(static_cast<int>(Plan::StopReason::interrupted) == 4 && static_cast<int>(NodeKind::junction) == 3);
static_assert(static_cast<int>(Mode::river) == 4 && static_cast<int>(Carries::mix) == 3);
static_assert(paper_problem_count == 15 && hard_problem_count >= 10 && plan_format == "muster-plan/1");

struct Broken : InternalError {
    using InternalError::InternalError;
};
struct BadInput : InputError {
    using InputError::InputError;
};
struct BadOutput : OutputError {
    using OutputError::OutputError;
};

void expect(bool holds, const std::string& what) {
    if (!holds) throw Broken(what);
}

class Heaviest final : public ScoringRule {
    [[nodiscard]] double score(const Candidate& candidate, const NodeView& /*node*/) const override {
        return candidate.weight;
    }
    [[nodiscard]] double tier(const Candidate& candidate) const override { return candidate.violation > 0.1 ? 1 : 0; }
};

class Probing final : public BranchingRule {
public:
    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        const std::size_t first = ranked_by_estimate(node).front();
        const Candidate& candidate = node.candidates()[first];
        if (!node.settled() && node.observations(candidate) < node.depth() && node.probing_share() < 0.5) {
            expect(node.product(node.probe(candidate, 10)) >= 0 && node.bound() < infinity, "probing");
        }
        return first;
    }
    [[nodiscard]] bool wants_single_y() const override { return false; }
};

/// How a rule's own unit test would stand in for the engine.
class FakeNode final : public NodeView {
public:
    [[nodiscard]] std::span<const Candidate> candidates() const override { return candidates_; }
    [[nodiscard]] int depth() const override { return 0; }
    [[nodiscard]] double bound() const override { return 0; }
    [[nodiscard]] Gains estimate(const Candidate& candidate) const override {
        return {candidate.distance[0], candidate.distance[1]};
    }
    [[nodiscard]] int observations(const Candidate& /*candidate*/) const override { return 0; }
    Gains probe(const Candidate& candidate, int /*pivots*/) override { return estimate(candidate); }
    [[nodiscard]] double product(const Gains& gains) const override { return gains.down * gains.up; }
    [[nodiscard]] double probing_share() const override { return 0; }
    [[nodiscard]] bool settled() const override { return false; }

private:
    std::vector<Candidate> candidates_{{SplitKind::leg, 1, 0.5, 1, {Decision{0, 1, 2, 0.5}, Decision{}}, {1, 1}, 0},
                                       {SplitKind::order, 2, 0.5, 9, {}, {2, 2}, 1}};
};

RuleRegistry own_rules() {
    RuleRegistry rules = standard_rules();
    rules.add(plain_rule<Heaviest>("heaviest", "the largest stake"));
    rules.add({"probing", "probes", {RuleParameter{"p", "unused", 1, 0, 9, true}}, [](const RuleSettings&) {
                   return std::make_shared<Probing>();
               }});
    FakeNode node;
    expect(rules.make("heaviest")->choose(node) == 1 && rules.make("probing:p=2")->choose(node) == 1, "rules");
    expect(rules.make(default_rule) != nullptr && rules.rules().back().name == "probing", "the registry");
    return rules;
}

std::string text_of(const std::string& path) { return (std::ostringstream() << std::ifstream(path).rdbuf()).str(); }

void stored_files_open_whole() {
    expect(read_instance("every_field") == read_instance("every_field.json", Decoding{"", {}}), "CSV tables");
    for (const std::string file : {"every_field.json", "relief.json"})
        expect(to_json(parse_instance(text_of(file), file, {})) == text_of(file), file);
    for (const std::string file :
         {"fractional.plan.json", "whole.plan.json", "infeasible.plan.json", "mip.plan.json"}) {
        write_plan("copy.json", read_plan(file));
        const std::string written = format_plan(parse_plan(text_of("copy.json"), file));
        std::istringstream stored(text_of(file));
        for (std::string line; std::getline(stored, line);) {
            // A list or an object may have gained entries at its end.
            line.erase(line.find_last_not_of("]}, ") + 1);
            if (written.find(line) == std::string::npos) throw Broken(line.insert(0, file + " has lost "));
        }
    }
}

void solve_in_code(const RuleRegistry& rules) {
    const Instance instance{
        "by position",
        5,
        0.1,
        {NodeRecord{"A", NodeKind::terminal, 0, 0, GroupLimits{{{"vans", 9}}, ""}, std::nullopt, ""},
         NodeRecord{"B", NodeKind::terminal}},
        {ArcRecord{"AB", "A", "B", Mode::road, 1, true, {}, {}, {}, {{{"van", PerAssetRecord{1, 3, 2, ""}}}, ""}, ""}},
        {AssetRecord{"van", "vans", Mode::road, "A", "own", 4, 0, Carries::mix, 10, 10, 10, 2,
                     1,     1,      0,          0,   100,   0, 0, false,        ""}},
        {ComponentRecord{"g", "unit", "A", "B", 0, 1, 1, {ItemRecord{"box", 20, false, 1, 0, 0, {"van"}, ""}}, ""}},
        std::vector<PrecedenceRecord>(),
        ""};
    write_instance("written.json", instance);
    std::atomic<bool> interrupt = false;
    int calls = 0;
    const auto hear = [&](std::string_view) { ++calls; };
    SolveOptions options{Variant{false, false, true},
                         "search",
                         "heaviest",
                         "plunge",
                         false,
                         1,
                         0,
                         1e-4,
                         60.0,
                         1000,
                         4000.0,
                         1e9,
                         0.05,
                         {"rounding"},
                         rules,
                         std::nullopt,
                         &interrupt,
                         hear,
                         hear,
                         hear,
                         [&](const Plan&) { ++calls; }};
    set_option(options, "seed", "3");
    validate(options);
    const OptionRecord first = option_table().front();
    expect(setting_text(first.get(options).value()) == "limited" && methods().front().name == "search", "options");

    const Plan plan = solve(instance, options);
    const Problem problem = expand(instance, options.variant);
    expect(plan.solved() && plan.objective == 206 && calls > 0 && check(problem, plan).passed(), "solve");
    expect(to_string(plan.status) == "optimal" && to_string(plan.stop) == "finished", "status");
    expect(!summarise(problem, plan).empty() && !summarise(solve_mps("tiny.mps")).empty(), "summaries");
    for (const AssetId id : problem.assets.ids()) expect(problem.arcs[ArcId(0)].access[id].open, "ids");

    Schedule schedule{{Draw{"van", 0, 2}},
                      {Run{"van", "AB", 0, 1, true, 2, "g"}},
                      {Journey{"g", {Move{"AB", 0, 1, {Load{"box", "van", 20}}}}}}};
    const Plan own{Plan::Status::feasible,
                   Plan::StopReason::node_limit,
                   206,
                   200,
                   0.03,
                   1,
                   2,
                   0.5,
                   "by position",
                   "1",
                   {{}, {{"gap", 0.1}}},
                   schedule,
                   "legs",
                   1,
                   {{206, "me", 0, 0}},
                   {{0, 0, 206, 200}},
                   {0, 0, 0, 0, 0},
                   {{"ticks", 1}},
                   {{"cause", "message", {"g"}}},
                   {{"x", 1}}};
    expect(check(problem, own).cost.total() == 206, "a plan by position");
    schedule.draws.clear();
    expect(describe(check(problem, schedule).violations.at(0)).starts_with("rule 3"), "violations");
}

void use_the_rest() {
    expect(generate(paper_recipe(1)) == read_instance(MUSTER_DATA_DIRECTORY "/paper/p01.json"), "generate");
    expect(hard_recipe(1).components == 6 &&
               generate(Recipe{"r", 1, 13, 49, 3, 2, 5, 1, true, 100, 20, 30, 1, 1}).components.size() == 5,
           "recipes");
    Random random(mix(1, 2));
    expect(random.between(3, 3) == 3 && random.fraction() < 1 && random.chance(1) && random.next() != 0, "random");
    expect(lower_case(trim(decode_text(" A ", "text"))) == "a" && is_utf8(in_quotes("a")) &&
               !suggestion("truk", {"truck"}).empty() && !version().empty(),
           "text");
    expect(std::string(BadInput("a").what()) == BadOutput("a").what(), "errors");
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const RuleRegistry rules = own_rules();
        stored_files_open_whole();
        solve_in_code(rules);
        use_the_rest();
        return run_command_line(argc, argv, rules);
    } catch (const std::exception& error) {
        std::cerr << "a promise is broken: " << error.what() << '\n';
        return 1;
    }
}
