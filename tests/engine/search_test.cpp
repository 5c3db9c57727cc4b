#include <doctest/doctest.h>

#include <atomic>
#include <stdexcept>

#include "engine/toy.hpp"
#include "muster/engine/detail/tree_node.hpp"

namespace muster {
namespace {

toy::Knapsack medium() { return {7, 16}; }

/// Claims a bound, and hands in one solution.
struct Oracle final : Companion {
    Oracle(double proved, double found) : bound(proved), objective(found) {}
    [[nodiscard]] std::string name() const override { return "oracle"; }
    CompanionResult advance(const CompanionRequest& request) override {
        return {{{objective, name(), {}}}, bound, false, {request.tick_limit, 0, 0}};
    }
    double bound, objective;
};

TEST_CASE("the bound is valid and the gap is met, in any unit of money") {
    for (int seed = 0; seed < 10; ++seed) {
        for (const double gap : {0.0, 1e-4, 0.03, 0.1, 5.0}) {
            const toy::Knapsack knapsack(seed, 13, seed % 2 == 0 ? 1e-9 / 3 : -1e9 / 7);
            SearchOptions options;
            options.gap = gap;
            const SearchResult result = toy::search(knapsack, options);
            const double optimum = knapsack.optimum();
            CHECK(result.status == SearchStatus::optimal);
            CHECK(result.progress.gap() <= gap);
            CHECK(result.progress.bound <= optimum + least_gap * std::abs(optimum));
            CHECK(result.bound_source == "greedy");
        }
    }
}

TEST_CASE("a node limit is met exactly, with a valid bound") {
    const double optimum = medium().optimum();
    SearchOptions options = toy::exact();
    options.probe_side_effects = false;
    for (const int limit : {0, 1, 2, 7, 60}) {
        options.node_limit = limit;
        const SearchResult result = toy::search(medium(), options);
        CHECK(result.stop == StopReason::node_limit);
        CHECK(result.progress.nodes == limit);
        CHECK(result.progress.bound <= optimum);
        CHECK(result.status == (result.incumbent ? SearchStatus::feasible : SearchStatus::unknown));
    }
}

TEST_CASE("the clock and an interrupt stop the search, and lose no node") {
    SearchOptions options = toy::exact();
    options.stop_token = StopToken(0);
    CHECK(toy::search(medium(), options).stop == StopReason::time_limit);
    for (const int calls : {1, 5, 40}) {
        std::atomic<bool> interrupt = false;
        std::atomic<int> made = 0;
        options.stop_token = StopToken(infinity, &interrupt);
        options.threads = 2;
        const SearchResult result = toy::search(medium(), options, [&](const NodeRequest&, NodeResult& found) {
            if (++made < calls) return;
            interrupt = true;
            found = {};
            found.outcome = Outcome::unfinished;
        });
        CHECK(result.stop == StopReason::interrupted);
        CHECK(result.progress.open_nodes > 0);
        CHECK(result.progress.bound < medium().optimum());
    }
}

TEST_CASE("warm starts are shed before the memory limit stops the search") {
    SearchOptions options = toy::exact();
    options.memory_limit = std::size_t{1} << 36U;
    int cold = 0;
    const SearchResult result = toy::search(medium(), options, [&](const NodeRequest& request, NodeResult& found) {
        cold += request.warm_start ? 0 : 1;
        found.warm_start = std::make_shared<toy::Ballast>(options.memory_limit / 4);
    });
    CHECK(result.status == SearchStatus::optimal);
    CHECK(cold > 1);

    options.memory_limit = 100'000;  // Less than any process takes.
    options.start = Solution{1e6, "start", {}};
    const SearchResult stopped = toy::search(medium(), options);
    CHECK(stopped.stop == StopReason::memory_limit);
    CHECK(stopped.status == SearchStatus::feasible);
}

TEST_CASE("a cutoff keeps a solution that meets it, and never proves infeasibility") {
    const double optimum = medium().optimum();
    SearchOptions options = toy::exact();
    options.cutoff = optimum;
    CHECK(toy::search(medium(), options).progress.objective == optimum);
    options.cutoff = optimum - 1;
    const SearchResult result = toy::search(medium(), options, [](const NodeRequest& request, NodeResult& found) {
        if (found.bound >= request.cutoff) found.bound = infinity;
    });
    CHECK(result.status == SearchStatus::unknown);
    CHECK(result.stop == StopReason::finished);
    CHECK(result.progress.bound == doctest::Approx(options.cutoff));
}

TEST_CASE("a start solution and a known bound can close the gap before the root") {
    SearchOptions options;
    options.start = Solution{100, "start", {}};
    options.known_bound = 99.999;
    options.known_bound_source = "elsewhere";
    const SearchResult result = toy::search(medium(), options);
    CHECK(result.status == SearchStatus::optimal);
    CHECK(result.progress.nodes == 0);
    CHECK(result.progress.bound == 99.999);
    CHECK(result.bound_source == "elsewhere");
    CHECK(result.incumbents.at(0).source == "start");
}

TEST_CASE("what a relaxation discards stays in the bound") {
    SearchOptions options;
    options.gap = 0.05;
    const double optimum = medium().optimum();
    options.start = Solution{optimum, "start", {}};
    const SearchResult result = toy::search(medium(), options, [](const NodeRequest& request, NodeResult& found) {
        found.discarded_bound = request.cutoff;
    });
    CHECK(result.status == SearchStatus::optimal);
    CHECK(result.progress.bound == doctest::Approx(0.95 * optimum));
    CHECK(result.progress.gap() <= 0.05);
}

TEST_CASE("a failed node is tried again from nothing, and then holds the bound down") {
    const auto fail = [](NodeResult& found) { found = {}; };
    const SearchResult cured = toy::search(medium(), toy::exact(), [&](const NodeRequest& request, NodeResult& found) {
        found.warm_start = std::make_shared<toy::Ballast>(1);
        if (request.warm_start) fail(found);
    });
    CHECK(cured.progress.bound == medium().optimum());
    const SearchResult result = toy::search(medium(), toy::exact(), [&](const NodeRequest& request, NodeResult& found) {
        if (request.depth == 2) fail(found);
    });
    CHECK(result.failed_nodes > 0);
    CHECK(result.status == SearchStatus::unknown);
    CHECK(result.progress.bound <= medium().optimum());
}

TEST_CASE("a node that is given up holds the bound down, and is counted apart from those that failed") {
    const SearchResult result = toy::search(medium(), toy::exact(), [](const NodeRequest& request, NodeResult& found) {
        if (request.depth < 2 || found.outcome != Outcome::split) return;
        found.outcome = Outcome::given_up;
        found.stage = "deep";
        found.flaw = "hopeless";
    });
    CHECK(result.status == SearchStatus::unknown);
    CHECK(result.progress.bound <= medium().optimum());
    CHECK(result.failed_nodes == 0);
    CHECK(result.given_up_nodes > 0);
    CHECK(result.flaws.at("hopeless") == result.given_up_nodes);
    CHECK(result.stages.at("deep") == result.given_up_nodes);
    CHECK(result.stages.at("deep") + result.stages.at("greedy") == result.progress.nodes);
}

TEST_CASE("a subtree can be handed on to another relaxation") {
    const SearchResult result = toy::search(medium(), toy::exact(), [](const NodeRequest& request, NodeResult& found) {
        if (request.depth < 1) return;
        found.outcome = Outcome::handed_on;
        found.solutions.clear();
        found.successor =
            std::make_shared<toy::Greedy>(medium(), nullptr, std::vector(request.path.begin(), request.path.end()));
    });
    CHECK(result.progress.objective == medium().optimum());
    CHECK(result.incumbent.value_or(Solution{}).source == "successor");
    CHECK(result.bound_source == "successor");
}

TEST_CASE("a search can be run in steps, even where a node needs more than a step") {
    int pauses = 0;
    const auto slow = [&](const NodeRequest& request, NodeResult& found) {
        if (request.depth > 0 || request.tick_limit > 5000) return;
        ++pauses;
        found = {};
        found.outcome = Outcome::unfinished;
        found.work.ticks = request.tick_limit;
    };
    Search search(std::make_shared<toy::Greedy>(medium(), slow), toy::exact());
    int steps = 0;
    while (search.advance(1000)) {
        CHECK(search.progress().bound <= medium().optimum());
        if (++steps == 4) search.offer({medium().optimum(), "outside", {}});
    }
    CHECK(pauses >= 3);
    CHECK(steps > 5);
    CHECK(search.result().status == SearchStatus::optimal);
    CHECK(search.result().incumbents.back().source == "outside");
}

TEST_CASE("a companion keeps to its share, and its solutions and bound count") {
    const double optimum = medium().optimum();
    Search idle(std::make_shared<toy::Greedy>(toy::Knapsack(7, 24)), toy::exact());
    idle.add_companion(std::make_shared<Oracle>(-infinity, 1e6), {0.25, 1000, 3000});
    const SearchResult shared = idle.run();
    const std::int64_t own = shared.companions.at(0).work.ticks;
    CHECK(own > 3000);
    CHECK(own <= 3000 + (shared.progress.work.ticks - own) / 4 + 2000);
    CHECK(shared.incumbents.at(0).progress.nodes == 0);

    Search helped(std::make_shared<toy::Greedy>(medium()), toy::exact());
    helped.add_companion(std::make_shared<Oracle>(optimum, optimum), {0.5, 0, 0});
    const SearchResult result = helped.run();
    CHECK(result.status == SearchStatus::optimal);
    CHECK(result.bound_source == "oracle");
}

TEST_CASE("the history of a search is in order") {
    const SearchResult result = toy::search({7, 24}, toy::exact());
    CHECK(std::ranges::is_sorted(result.trajectory, {}, &Progress::bound));
    CHECK(std::ranges::is_sorted(result.trajectory, std::greater{}, &Progress::objective));
    CHECK(result.trajectory.back().gap() == 0);
    const Progress never;
    CHECK(result.milestones.root.value_or(never).nodes > 0);
    CHECK(result.milestones.ten_percent.value_or(never).gap() <= 0.1);
    CHECK(result.milestones.five_percent.value_or(never).gap() <= 0.05);
    CHECK(result.milestones.closed.value_or(never).nodes == result.progress.nodes);
}

TEST_CASE("an exception in a task reaches the caller") {
    SearchOptions options = toy::exact();
    options.threads = 3;
    std::atomic<int> calls = 0;
    const auto breaks = [&](const NodeRequest&, NodeResult&) {
        if (++calls == 80) throw std::runtime_error("broken");
    };
    CHECK_THROWS_WITH(toy::search({7, 24}, options, breaks), "broken");
}

TEST_CASE("a very deep path is freed without recursion") {
    auto stem = std::make_shared<detail::Stem>();
    const std::weak_ptr<detail::Stem> top = stem;
    for (int depth = 0; depth < 300'000; ++depth) {
        auto below = std::make_shared<detail::Stem>();
        below->parent = std::move(stem);
        stem = std::move(below);
    }
    stem.reset();
    CHECK(top.expired());
}

}  // namespace
}  // namespace muster
