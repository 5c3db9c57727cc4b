#include <doctest/doctest.h>

#include <atomic>
#include <map>
#include <numeric>

#include "engine/toy.hpp"
#include "muster/engine/detail/replay.hpp"
#include "muster/engine/trace.hpp"

namespace muster {
namespace {

/// Forks within forks, and hands in solutions that depend on all that it is told.
struct Forker final : Companion {
    [[nodiscard]] std::string name() const override { return "forker"; }
    CompanionResult advance(const CompanionRequest& request) override {
        constexpr std::size_t outer = 6, inner = 5;
        std::vector<std::uint64_t> parts(outer * inner);
        request.in_parallel(outer, [&](std::size_t row) {
            request.in_parallel(inner, [&](std::size_t at) { parts[row * inner + at] = mix(request.seed, row + at); });
        });
        state = std::accumulate(parts.begin(), parts.end(), mix(state, request.tree_ticks), mix);
        const double best = request.incumbent != nullptr ? request.incumbent->objective : 1e6;
        const double cost = best > 1e4 ? best - static_cast<double>(state % 1000) : infinity;
        return {{{cost, name(), {}}}, -infinity, false, {request.tick_limit + static_cast<std::int64_t>(state % 500)}};
    }
    std::uint64_t state = 0;
};

/// Its choices depend on what it has learned. It counts each call that comes while it chooses.
struct Learner final : RuleRun, SearchObserver {
    [[nodiscard]] std::size_t choose(NodeView& node) const override {
        ++choosing;
        if (node.depth() >= first_depth)
            node.record("node", std::vector{1.0 * node.depth(), static_cast<double>(node.parent_id())});
        const std::size_t choice = (learned + node.observations(node.candidates().back())) % node.candidates().size();
        --choosing;
        return choice;
    }
    void learn(const Sample& sample) override {
        intrusions += choosing;
        ++learned;
        samples.push_back(sample);
    }
    void on_progress(const Progress& /*progress*/) override { intrusions += choosing; }
    void on_incumbent(const Solution& /*solution*/, const Progress& /*progress*/) override { intrusions += choosing; }
    [[nodiscard]] bool wants_nodes() const override { return true; }
    void on_node(const NodeEvent& node) override {
        CHECK(events.emplace(node.id, node).second);
        CHECK(node.parent < node.id);
    }

    int first_depth = 0, intrusions = 0;
    std::size_t learned = 0;
    mutable std::atomic<int> choosing = 0;
    std::vector<Sample> samples;
    std::map<std::int64_t, NodeEvent> events;
};

std::string trace_beside_forker(SearchOptions options, int threads) {
    Trace trace(Trace::Format::json_lines);
    options.observers.push_back(&trace);
    options.threads = threads;
    options.probe_side_effects = false;
    options.replay_since = replay_clock();
    Search search(std::make_shared<toy::Greedy>(toy::Knapsack(7, 22)), options);
    search.add_companion(std::make_shared<Forker>(), {.share = 0.5, .head_start = 3000, .fills_width = true});
    search.add_companion(std::make_shared<Forker>(), {.share = 0.05});
    const SearchResult result = search.run();
    REQUIRE(result.progress.nodes > 100);
    std::string text = trace.text();
    for (const SpeedupEstimate& estimate : result.speedups) {
        CHECK(estimate.speedup <= estimate.threads);
        text += std::to_string(estimate.speedup);
    }
    return text;
}

TEST_CASE("the trace is the same on 1, 2, 32 and 64 threads, at any width") {
    SearchOptions options = toy::exact();
    for (const int width : {0, 16}) {
        options.width = width;
        const std::string alone = trace_beside_forker(options, 1);
        for (const int threads : {2, 32, 64}) CHECK((trace_beside_forker(options, threads) == alone));
        options.observers_alone = true;
        CHECK((trace_beside_forker(options, 8) == alone));
        options.observers_alone = false;
    }
}

TEST_CASE("a rule learns and is observed only while it does not choose, and its ids are those of the trace") {
    for (const int first_depth : {0, 9}) {
        std::string alone;
        for (const int threads : {1, 32}) {
            const auto rule = std::make_shared<Learner>();
            rule->first_depth = first_depth;
            SearchOptions options = toy::exact();
            options.branching = rule;
            options.observers = {rule.get()};
            options.observers_alone = true;
            options.on_sample = [&](const Sample& sample) { rule->learn(sample); };
            const std::string trace = trace_beside_forker(options, threads);
            if (threads == 1) alone = trace;
            CHECK((trace == alone));
            CHECK(rule->intrusions == 0);
            REQUIRE(rule->samples.size() > 20);
            for (const auto& [name, node, values] : rule->samples) {
                CHECK(rule->events.at(node).depth == values[0]);
                CHECK(rule->events.at(node).parent == values[1]);
            }
        }
    }
}

TEST_CASE("waiting nodes have the ids of the trace") {
    struct Noting final : NodeSelector {
        [[nodiscard]] double priority(const WaitingNode& node) const override { return seen.emplace_back(node).bound; }
        mutable std::vector<WaitingNode> seen;
    };
    const auto selector = std::make_shared<Noting>();
    Learner observer;
    SearchOptions options = toy::exact();
    options.node_selection = selector;
    options.early_ids = true;
    options.observers = {&observer};
    toy::search({7, 16}, options);
    REQUIRE(selector->seen.size() > 20);
    for (const WaitingNode& node : selector->seen) {
        CHECK(observer.events.at(node.id).parent == node.parent_id);
        CHECK(observer.events.at(node.id).depth == node.depth);
    }
}

TEST_CASE("the replay gives the times that can be worked out by hand") {
    using detail::Timeline;
    constexpr std::int64_t second = 1'000'000'000;
    const Timeline one_second{{{second}}};
    const auto check_seconds = [](const detail::Replay& replay, const std::vector<double>& expected) {
        for (std::size_t at = 0; at < expected.size(); ++at)
            CHECK(replay.seconds().at(at) == doctest::Approx(expected[at]).epsilon(0.001));
    };
    detail::Replay replay({1, 2, 8, 32});
    SUBCASE("16 equal tasks, after the driver's own work") {
        replay.work(second);
        std::vector<std::shared_ptr<detail::Replay::Entry>> tasks(16);
        for (auto& task : tasks) task = replay.submit(false);
        for (const auto& task : tasks) {
            replay.wait(task);
            replay.learn(*task, one_second);
        }
        check_seconds(replay, {17, 9, 3, 2});
    }
    SUBCASE("a slice that works alone, and then forks twice") {
        const auto slice = replay.submit(true);
        const Timeline two{{{0, std::vector(2, one_second)}}};
        replay.wait(slice);
        replay.learn(*slice, {{{second, std::vector(4, two)}, {second}}});
        check_seconds(replay, {10, 6, 3, 3});
    }
}

}  // namespace
}  // namespace muster
