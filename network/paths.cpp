#include "muster/network/paths.hpp"

#include <algorithm>
#include <queue>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// The paths of one search, each as its last way and the path before that.
class PathLabels {
public:
    struct Label {
        NodeId node;
        Period time = 0;
        int previous = -1;
        const Way* way = nullptr;
        bool dominated = false;
    };

    PathLabels(std::size_t nodes, std::size_t criteria, PathWork& work)
        : criteria_(criteria), best_(nodes), work_(work) {}

    [[nodiscard]] const Label& operator[](int index) const { return labels_[index]; }
    [[nodiscard]] std::span<const double> prices(int index) const {
        return {prices_.data() + index * criteria_, criteria_};
    }
    /// By time, then by prices, then by age.
    [[nodiscard]] bool precedes(int one, int other) const {
        if (labels_[one].time != labels_[other].time) return labels_[one].time < labels_[other].time;
        const auto [mine, theirs] = std::ranges::mismatch(prices(one), prices(other));
        return mine != prices(one).end() ? *mine < *theirs : one < other;
    }

    /// The new label's index, or -1 if an older one is as good.
    int add(const Label& label, std::span<const double> own) {
        std::vector<Rival>& rivals = best_[label.node];
        const auto slower = std::ranges::upper_bound(rivals, label.time, {}, &Rival::time);
        // With one price, the slowest of those that are in time is the cheapest.
        const auto first = criteria_ == 1 && slower != rivals.begin() ? slower - 1 : rivals.begin();
        work_.steps += 4 + std::ssize(own);
        for (auto rival = slower; rival != first;) {
            work_.steps += 2;
            if (no_dearer(prices((--rival)->index), own)) return -1;
        }
        const auto no_faster = std::ranges::lower_bound(rivals, label.time, {}, &Rival::time);
        const auto position = no_faster - rivals.begin();
        work_.steps += 60 + 2 * (rivals.end() - no_faster);
        const auto is_beaten = [&](Rival rival) {
            return labels_[rival.index].dominated = no_dearer(own, prices(rival.index));
        };
        rivals.erase(std::remove_if(no_faster, rivals.end(), is_beaten), rivals.end());
        const auto index = static_cast<int>(labels_.size());
        rivals.insert(rivals.begin() + position, {label.time, index});
        labels_.push_back(label);
        prices_.insert(prices_.end(), own.begin(), own.end());
        return index;
    }

    std::vector<Path> paths_to(NodeId node) {
        std::ranges::sort(best_[node], [&](Rival one, Rival other) { return precedes(one.index, other.index); });
        std::vector<Path> paths;
        for (const auto [time, last] : best_[node]) {
            Path& path = paths.emplace_back(Path{time, {prices(last).begin(), prices(last).end()}, {}});
            for (int at = last; labels_[at].way != nullptr; at = labels_[at].previous)
                path.strides.push_back(labels_[at].way->stride);
            std::ranges::reverse(path.strides);
            work_.steps += 60 + 8 * std::ssize(path.strides);
        }
        return paths;
    }

private:
    struct Rival {
        Period time;
        int index;
    };

    std::size_t criteria_;
    std::vector<Label> labels_;
    std::vector<double> prices_;
    Table<NodeId, std::vector<Rival>> best_;  ///< Those that no other dominates, the fastest first.
    PathWork& work_;
};

}  // namespace

bool no_dearer(std::span<const double> prices, std::span<const double> others) {
    return std::ranges::equal(prices, others, [](double mine, double theirs) {
        return mine <= theirs || mine <= theirs * (1 + tolerance::round_off);
    });
}

void join_prices(std::span<const double> one, std::span<const double> other, int sums, std::span<double> joined) {
    for (int k = 0; k < std::ssize(joined); ++k) joined[k] = k < sums ? one[k] + other[k] : std::max(one[k], other[k]);
}

PathFinder::PathFinder(int nodes, std::vector<Way> ways, int sums) : out_(nodes), sums_(sums) {
    for (Way& way : ways) out_[way.from].push_back(std::move(way));
}

Table<NodeId, std::vector<Path>> PathFinder::search(const Query& query, const StopToken& stop_token) const {
    constexpr int labels_per_poll = 64;
    PathWork uncounted;
    PathWork& work = query.work != nullptr ? *query.work : uncounted;
    PathLabels labels(out_.size(), query.prices.size(), work);
    const auto follows = [&](int one, int other) { return labels.precedes(other, one); };
    std::priority_queue<int, std::vector<int>, decltype(follows)> open(follows);
    open.push(labels.add({query.source}, query.prices));
    std::vector<double> prices = query.prices;
    for (int taken = 0; !open.empty() && !work.exhausted(); ++taken) {
        if (taken % labels_per_poll == 0 && stop_token.requested()) break;
        const int index = open.top();
        const PathLabels::Label last = labels[index];
        open.pop();
        if (last.dominated || (last.node != query.source && query.passable && !query.passable(last.node))) continue;
        for (const Way& way : out_[last.node]) {
            const Period time = last.time + way.stride.time;
            if (time > query.time_limit || way.to == query.source) continue;
            join_prices(labels.prices(index), way.prices, sums_, prices);
            if (query.acceptable && !query.acceptable(prices)) continue;
            if (const int added = labels.add({way.to, time, index, &way}, prices); added >= 0) open.push(added);
        }
    }
    Table<NodeId, std::vector<Path>> paths;
    for (const NodeId node : out_.ids()) paths.push_back(labels.paths_to(node));
    work.steps += 8 * std::ssize(out_);
    return paths;
}

}  // namespace muster::legs
