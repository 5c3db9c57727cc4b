#include <doctest/doctest.h>

#include "engine/toy.hpp"

namespace muster {
namespace {

/// The toy's relaxation, with stored forms for the items below `known`. It hands its subtrees on at depth 3.
class Storable final : public Relaxation {
public:
    Storable(toy::Knapsack knapsack, int known, std::vector<Decision> fixed = {})
        : knapsack_(std::move(knapsack)),
          known_(known),
          is_first_(fixed.empty()),
          greedy_(knapsack_, {}, std::move(fixed)) {}

    [[nodiscard]] std::string name() const override { return greedy_.name(); }
    [[nodiscard]] std::string describe(const Decision& decision) const override { return greedy_.describe(decision); }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override { return std::make_shared<Codec>(*this); }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        std::unique_ptr<BoundedNode> node = greedy_.bound(request);
        if (is_first_ && request.path.size() >= 3 && node->result.outcome == Outcome::split) {
            node->result.outcome = Outcome::handed_on;
            node->result.successor = codec()->successor({}, request.path, {});
        }
        return node;
    }

private:
    struct Codec final : DecisionCodec {
        explicit Codec(const Storable& of) : owner(of) {}
        [[nodiscard]] std::string kind() const override { return owner.name(); }
        [[nodiscard]] StoredDecision store(const Decision& decision) const override {
            return {number_word(decision.first), number_word(decision.second)};
        }
        [[nodiscard]] Decision load(WordReader& words) const override {
            return {0, words.whole(0, owner.known_ - 1), words.whole(0, 1)};
        }
        [[nodiscard]] std::shared_ptr<const Relaxation> successor(std::string_view /*kind*/,
                                                                  std::span<const Decision> path,
                                                                  const StopToken& /*stop_token*/) const override {
            return std::make_shared<Storable>(owner.knapsack_, owner.known_, std::vector(path.begin(), path.end()));
        }
        const Storable& owner;
    };

    toy::Knapsack knapsack_;
    int known_;
    bool is_first_;
    toy::Greedy greedy_;
};

struct Saver final : SearchObserver {
    void on_progress(const Progress& /*progress*/) override { moments.emplace_back(search->saved(), search->result()); }
    const Search* search = nullptr;
    std::vector<std::pair<SavedSearch, SearchResult>> moments;
};

TEST_CASE("a search goes on from any moment to the optimum, whichever decisions can be stored or read") {
    constexpr int items = 13;
    int coarsened = 0, exact = 0;
    for (int seed = 0; seed < 12; ++seed) {
        const toy::Knapsack knapsack(seed, items);
        const double optimum = knapsack.optimum();
        const int writable = seed % 3 == 0 ? items - 3 : items, readable = seed % 3 == 1 ? items - 3 : items;
        Saver saver;
        SearchOptions options = toy::exact();
        const std::int64_t unwatched =
            Search(std::make_shared<Storable>(knapsack, writable), options).run().progress.nodes;
        options.observers = {&saver};
        Search first(std::make_shared<Storable>(knapsack, writable), options);
        saver.search = &first;
        CHECK(first.run().progress.nodes == unwatched);
        for (std::size_t at = 0; at < saver.moments.size(); at += 1 + at / 2) {
            const auto& [saved, then] = saver.moments[at];
            SearchOptions again = toy::exact();
            again.start = then.incumbent;
            Search second(std::make_shared<Storable>(knapsack, readable), again);
            const std::int64_t restored = second.resume(saved);
            ++(restored < then.progress.open_nodes ? coarsened : exact);
            if (seed % 3 == 2 && then.progress.gap() > 0) CHECK(restored == then.progress.open_nodes);
            CHECK(second.progress().bound == then.progress.bound);
            const SearchResult result = second.run();
            CHECK(result.progress.objective == optimum);
            CHECK(result.progress.bound == optimum);
        }
    }
    CHECK(coarsened > 10);
    CHECK(exact > 10);
}

TEST_CASE("a relaxation without a codec is saved as its root") {
    const toy::Knapsack knapsack(7, 16);
    SearchOptions options = toy::exact();
    options.node_limit = 20;
    Search first(std::make_shared<toy::Greedy>(knapsack), options);
    const SearchResult stopped = first.run();
    options = toy::exact();
    options.start = stopped.incumbent;
    Search second(std::make_shared<toy::Greedy>(knapsack), options);
    CHECK(second.resume(first.saved()) == 1);
    CHECK(second.progress().bound == stopped.progress.bound);
    CHECK(second.run().progress.objective == knapsack.optimum());
}

TEST_CASE("a part of a search proves no more than the other parts allow") {
    Search part(std::make_shared<toy::Greedy>(toy::Knapsack(7, 16)), toy::exact());
    part.resume({}, 5);
    CHECK(part.run().status == SearchStatus::unknown);
    CHECK(part.progress().bound == 5);
    CHECK(part.saved().closed_bound == infinity);
}

}  // namespace
}  // namespace muster
