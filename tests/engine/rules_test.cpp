#include <doctest/doctest.h>

#include <set>

#include "engine/toy.hpp"
#include "muster/engine/registry.hpp"
#include "muster/engine/trace.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

std::string trace_of(const toy::Knapsack& knapsack, SearchOptions options,
                     Trace::Format format = Trace::Format::json_lines) {
    Trace trace(format);
    options.observers.push_back(&trace);
    toy::search(knapsack, options);
    return trace.text();
}

SearchOptions with_rule(std::string_view rule) {
    SearchOptions options = toy::exact();
    options.branching = standard_rules().make(rule);
    return options;
}

/// Remembers how the root was split, and checks that the events make a tree.
struct TreeWatcher final : SearchObserver {
    [[nodiscard]] bool wants_nodes() const override { return true; }
    void on_node(const NodeEvent& node) override {
        nodes.push_back(node);
        CHECK(node.id == std::ssize(nodes));
        REQUIRE(node.parent < node.id);
        CHECK((node.parent == 0) == (node.id == 1));
        if (node.parent > 0) CHECK(node.depth == nodes[node.parent - 1].depth + 1);
    }
    std::vector<NodeEvent> nodes;
};

TEST_CASE("every rule is exact under every node selection, with and without side effects of probes") {
    const RuleRegistry registry = standard_rules();
    int infeasible = 0;
    for (int seed = 0; seed < 12; ++seed) {
        const toy::Knapsack knapsack(seed, 4 + seed * 3 / 4);
        const double optimum = knapsack.optimum();
        infeasible += optimum == infinity ? 1 : 0;
        for (const RuleEntry& rule : registry.rules()) {
            for (const SelectorEntry& order : node_selections()) {
                INFO(seed, " ", rule.name, " ", order.name);
                SearchOptions options = with_rule(rule.name);
                options.node_selection = order.selector;
                options.probe_side_effects = seed % 3 != 0;
                const SearchResult result = toy::search(knapsack, options);
                CHECK(result.status == (optimum < infinity ? SearchStatus::optimal : SearchStatus::infeasible));
                CHECK(result.progress.objective == optimum);
                CHECK(result.progress.bound == optimum);
            }
        }
    }
    CHECK(infeasible > 0);
    CHECK(infeasible < 9);
}

TEST_CASE("whole traces are the same on 1, 2 and 5 threads") {
    const toy::Knapsack knapsack(7, 22);
    for (const char* rule : {"reliability", "most-infeasible"}) {
        for (const SelectorEntry& order : node_selections()) {
            SearchOptions options = with_rule(rule);
            options.node_selection = order.selector;
            options.node_limit = 1500;
            const std::string serial = trace_of(knapsack, options);
            for (const int threads : {2, 5}) {
                options.threads = threads;
                CHECK((trace_of(knapsack, options) == serial));
            }
        }
    }
}

TEST_CASE("the seed changes the tree") {
    std::set<std::string> traces;
    SearchOptions options = toy::exact();
    for (options.seed = 0; options.seed < 4; ++options.seed) traces.insert(trace_of({7, 16}, options));
    CHECK(traces.size() > 2);
}

TEST_CASE("a rule takes the kind of split that it prefers") {
    const auto root_split = [](std::string_view rule) {
        TreeWatcher watcher;
        SearchOptions options = with_rule(rule);
        options.observers = {&watcher};
        options.node_limit = 50;
        toy::search({7, 20}, options);
        return watcher.nodes.at(0).split;
    };
    CHECK(root_split("time-window") == SplitKind::time_window);
    CHECK(root_split("route-first") == SplitKind::visit);
    CHECK(root_split("single-y") == SplitKind::single_y);
}

TEST_CASE("single Y splits are hidden beside stronger ones") {
    struct Spy final : BranchingRule {
        [[nodiscard]] std::size_t choose(NodeView& node) const override {
            CHECK(std::ranges::count(node.candidates(), SplitKind::single_y, &Candidate::kind) == 0);
            return node.candidates().size();
        }
    };
    SearchOptions options;
    options.branching = std::make_shared<Spy>();
    CHECK_THROWS_AS(toy::search({7, 20}, options), InternalError);
}

TEST_CASE("probes are counted, and fix nothing without side effects") {
    SearchOptions options = with_rule("strong");
    const SearchResult with = toy::search({7, 14}, options);
    options.probe_side_effects = false;
    const SearchResult without = toy::search({7, 14}, options);
    CHECK(with.probing.fixings > 0);
    CHECK(with.probing.work.lps == with.probing.probes);
    CHECK(with.progress.work.lps == with.progress.nodes + with.probing.probes);
    CHECK(without.probing.cutoffs > 0);
    CHECK(without.probing.fixings == 0);
    CHECK(without.progress.nodes > with.progress.nodes);
    CHECK(toy::search({7, 14}, with_rule("reliability:threshold=0")).probing.probes == 0);
}

TEST_CASE("the registry reads parameters, and names what is wrong with them") {
    RuleRegistry registry = standard_rules();
    RuleSettings seen;
    registry.add({"mine", "", {{"a", "", 1}, {"b", "", 0.5, 0, 1, false}}, [&](const RuleSettings& settings) {
                      seen = settings;
                      return standard_rules().make("random");
                  }});
    CHECK(registry.make("mine:b=0.25") != nullptr);
    CHECK(seen == RuleSettings{{"a", 1}, {"b", 0.25}});
    CHECK(registry.make("mine:a=3,b=1") != nullptr);
    CHECK(seen == RuleSettings{{"a", 3}, {"b", 1}});
    for (const char* text : {"", "yours", "mine:", "mine:c=1", "mine:a", "mine:a=", "mine:a=1.5", "mine:a=-1",
                             "mine:b=nan", "mine:a=1x", "mine:a=1:a=2", "random:a=1"}) {
        CAPTURE(text);
        CHECK_THROWS_AS((void)registry.make(text), InputError);
    }
    CHECK_THROWS_WITH((void)registry.make("mine:b=2"), "branching rule 'mine': b takes a number from 0 to 1, not '2'");
    RuleEntry again = registry.rules().back();
    CHECK_THROWS_AS(registry.add(again), InputError);
    again.name = "a:b";
    CHECK_THROWS_AS(registry.add(again), InputError);
    CHECK_THROWS_AS(standard_rules().add_selection(node_selections().front()), InputError);
}

TEST_CASE("a trace is written as JSON lines or as VBC") {
    toy::Knapsack knapsack(0, 0);
    knapsack.items = {{2, 2}, {1, 3}};
    knapsack.need = 1;
    const SearchOptions options = with_rule("random");
    CHECK(trace_of(knapsack, options) ==
          R"({"event":"start","format":"muster-trace/1"}
{"event":"node","id":1,"parent":0,"depth":0,"relaxation":"greedy","decision":"","fate":"branched",)"
          R"("split":"integer","bound":1,"lp_iterations":2,"stage":"greedy","flaw":null,"gave_up":false}
{"event":"node","id":2,"parent":1,"depth":1,"relaxation":"greedy","decision":"take \"0\"","fate":"infeasible",)"
          R"("split":null,"bound":null,"lp_iterations":2,"stage":"greedy","flaw":null,"gave_up":false}
{"event":"node","id":3,"parent":1,"depth":1,"relaxation":"greedy","decision":"leave \"0\"","fate":"solved",)"
          R"("split":null,"bound":3,"lp_iterations":2,"stage":"greedy","flaw":null,"gave_up":false}
{"event":"incumbent","objective":3,"source":"greedy","nodes":3,"ticks":300}
{"event":"bound","bound":3,"objective":3,"nodes":3,"open":0,"ticks":300}
)");
    const std::string vbc = trace_of(knapsack, options, Trace::Format::vbc);
    CHECK(vbc.starts_with("#TYPE: COMPLETE TREE\n"));
    CHECK(vbc.find("00:00:00.00 N 1 3 14\n") != std::string::npos);
    CHECK(vbc.ends_with(" U 3\n00:00:00.00 L 3\n"));
}

}  // namespace
}  // namespace muster
