#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "muster/engine/search.hpp"
#include "muster/support/random.hpp"

namespace muster::toy {

/// Choose items that weigh exactly `need` together, at the least cost. Items are sorted by cost per weight.
struct Knapsack {
    struct Item {
        int weight;
        double cost;
    };
    std::vector<Item> items;
    int need = 0;

    Knapsack(std::uint64_t seed, int size, double unit = 1) {
        Random random(seed);
        for (int item = 0; item < size; ++item) {
            const int weight = random.between(10, 60);
            items.push_back({weight, unit * (weight + random.between(0, 25))});
            need += weight / 2;
        }
        std::ranges::stable_sort(items, {}, [](const Item& item) { return item.cost / item.weight; });
    }

    /// By trying every subset. Infinity if none fits.
    [[nodiscard]] double optimum(std::size_t first = 0, int weight = 0) const {
        if (weight >= need || first == items.size()) return weight == need ? 0 : infinity;
        return std::min(optimum(first + 1, weight),
                        items[first].cost + optimum(first + 1, weight + items[first].weight));
    }
};

struct Ballast final : WarmStart {
    explicit Ballast(std::size_t claimed) : size(claimed) {}
    [[nodiscard]] std::size_t bytes() const override { return size; }
    std::size_t size;
};

/// Fills the knapsack greedily, with one fractional item. Its splits pretend to be of every kind.
class Greedy final : public Relaxation {
public:
    /// May change each answer, to play a relaxation that pauses, fails or hands on.
    using Twist = std::function<void(const NodeRequest&, NodeResult&)>;

    explicit Greedy(Knapsack knapsack, Twist twist = {}, std::vector<Decision> fixed = {})
        : knapsack_(std::move(knapsack)), twist_(std::move(twist)), fixed_(std::move(fixed)) {}

    [[nodiscard]] std::string name() const override { return fixed_.empty() ? "greedy" : "successor"; }
    [[nodiscard]] std::string describe(const Decision& decision) const override {
        return (decision.second == 1 ? "take \"" : "leave \"") + std::to_string(decision.first) + '"';
    }

    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        auto node = std::make_unique<Node>();
        node->owner = this;
        node->path = fixed_;
        node->path.insert(node->path.end(), request.path.begin(), request.path.end());
        node->result = fill(node->path);
        if (twist_) twist_(request, node->result);
        return node;
    }

private:
    struct Node final : BoundedNode {
        Probe probe(const Decision& decision, int /*pivots*/) override {
            std::vector<Decision> child = path;
            child.push_back(decision);
            return {owner->fill(child).bound, {30, 1, 1}};
        }
        const Greedy* owner = nullptr;
        std::vector<Decision> path;
    };

    [[nodiscard]] NodeResult fill(const std::vector<Decision>& path) const {
        NodeResult result;
        result.outcome = Outcome::closed;
        result.bound = infinity;
        result.work = {100, 1, 2};
        std::vector<int> state(knapsack_.items.size(), -1);
        int missing = knapsack_.need;
        double cost = 0;
        for (const Decision& decision : path) {
            if (state[decision.first] == 1 - decision.second) return result;
            if (std::exchange(state[decision.first], decision.second) >= 0 || decision.second == 0) continue;
            missing -= knapsack_.items[decision.first].weight;
            cost += knapsack_.items[decision.first].cost;
        }
        double share = 1;
        for (int item = 0; item < std::ssize(state) && missing > 0; ++item) {
            if (state[item] >= 0) continue;
            const auto [weight, price] = knapsack_.items[item];
            share = std::min(1.0, 1.0 * missing / weight);
            cost += share * price;
            missing -= std::min(missing, weight);
            result.candidates.push_back({static_cast<SplitKind>(item % 7),
                                         static_cast<std::uint64_t>(item),
                                         std::min(share, 1 - share),
                                         price,
                                         {{{0, item, 0}, {0, item, 1}}}});
        }
        if (missing != 0) return result;
        result.bound = cost;
        if (share == 1) {
            result.solutions.push_back({cost, name(), {}});
        } else {
            result.outcome = Outcome::split;
        }
        return result;
    }

    Knapsack knapsack_;
    Twist twist_;
    std::vector<Decision> fixed_;
};

inline SearchOptions exact() {
    SearchOptions options;
    options.gap = 0;
    return options;
}

inline SearchResult search(const Knapsack& knapsack, const SearchOptions& options, const Greedy::Twist& twist = {}) {
    return Search(std::make_shared<Greedy>(knapsack, twist), options).run();
}

}  // namespace muster::toy
