#include "muster/network/timed_paths.hpp"

#include <algorithm>
#include <utility>

namespace muster::legs {
namespace {

/// Of prices and list entries together: about 100 MB.
constexpr std::size_t most_timed_entries = 8'000'000;

}  // namespace

/// Goes back through the periods, and holds each node's journeys for the present one.
class TimedPaths::Sweep {
public:
    Sweep(const Transport& transport, std::span<const Way> ways, const Query& query, PathWork& work, TimedPaths& paths)
        : transport_(transport),
          query_(query),
          work_(work),
          paths_(paths),
          now_(transport.problem.nodes.size()),
          prices_(query.prices) {
        find_region(ways);
    }

    [[nodiscard]] Period first_period() const { return first_; }
    [[nodiscard]] std::size_t entries() const { return paths_.prices_.size() + paths_.listed_.size() + ranges_; }

    void step_back_to(Period time) {
        for (const Place& place : places_) wait(place, time);
        if (time >= query_.arrivals.first) add(query_.target, {time, time}, query_.prices);
        for (const Way* way : lasting_) extend(*way, time, paths_.from(way->to, time + way->stride.time));
        for (bool again = true; std::exchange(again, false);) {
            for (const Way* way : instant_) again |= extend(*way, time, now_[way->to]);
        }
        for (const Place& place : places_) {
            std::vector<int>& listed = paths_.listed_;
            const auto first = static_cast<int>(listed.size());
            listed.insert(listed.end(), now_[place.node].begin(), now_[place.node].end());
            paths_.ranges_[place.node].push_back({first, static_cast<int>(listed.size())});
        }
        ranges_ += places_.size();
        work_.steps += 8 * std::ssize(places_);
    }

private:
    struct Place {
        NodeId node;
        std::vector<double> waiting_prices{};  ///< Empty if waiting there is free.
    };

    /// Keeps the ways from which the target can be reached.
    void find_region(std::span<const Way> ways) {
        Table<NodeId, std::vector<const Way*>> in(now_.size());
        for (const Way& way : ways) in[way.to].push_back(&way);
        Table<NodeId, char> seen(now_.size(), 0);
        places_.push_back({query_.target});
        for (std::size_t next = 0; next < places_.size(); ++next) {
            const NodeId node = places_[next].node;
            if (next > 0 && query_.passable && !query_.passable(node)) continue;
            if (next > 0 && query_.waiting_prices) places_[next].waiting_prices = query_.waiting_prices(node);
            for (const Way* way : in[node]) {
                if (way->from == query_.target) continue;
                (way->stride.time > 0 ? lasting_ : instant_).push_back(way);
                first_ = std::min(first_, query_.earliest[way->from]);
                if (std::exchange(seen[way->from], 1) == 0) places_.push_back({way->from});
            }
        }
        work_.steps += 20 * std::ssize(ways);
    }

    /// Keeps the next period's journeys at a node, for those who wait there.
    void wait(const Place& place, Period time) {
        std::vector<int>& own = now_[place.node];
        if (place.node == query_.target || transport_.problem.nodes[place.node].kind == NodeKind::junction ||
            time < query_.earliest[place.node])
            own.clear();
        const auto stays = [&](int journey) { return no_dearer(place.waiting_prices, paths_.prices(journey)); };
        if (place.waiting_prices.empty() || std::ranges::all_of(own, stays)) return;
        for (const int journey : std::exchange(own, {})) {
            join_prices(paths_.prices(journey), place.waiting_prices, query_.sums, prices_);
            add(place.node, Journey(paths_[journey]), prices_);
        }
    }

    /// Returns whether the way's tail has a new journey.
    bool extend(const Way& way, Period time, std::span<const int> onward) {
        work_.steps += 4;
        if (onward.empty() || time < query_.earliest[way.from] || transport_.closures[way.stride.arc].holds(time))
            return false;
        bool added = false;
        for (const int rest : onward) {
            join_prices(paths_.prices(rest), way.prices, query_.sums, prices_);
            if (!query_.acceptable || query_.acceptable(prices_))
                added |= add(way.from, {time, paths_[rest].arrive, &way, rest}, prices_);
        }
        return added;
    }

    bool add(NodeId node, const Journey& journey, std::span<const double> prices) {
        std::vector<int>& rivals = now_[node];
        work_.steps += 6 + std::ssize(prices) + 4 * std::ssize(rivals);
        for (const int rival : rivals) {
            if (paths_[rival].arrive <= journey.arrive && no_dearer(paths_.prices(rival), prices)) return false;
        }
        work_.steps += 16 + 4 * std::ssize(rivals);
        std::erase_if(rivals, [&](int rival) {
            return journey.arrive <= paths_[rival].arrive && no_dearer(prices, paths_.prices(rival));
        });
        rivals.push_back(static_cast<int>(paths_.journeys_.size()));
        paths_.journeys_.push_back(journey);
        paths_.prices_.insert(paths_.prices_.end(), prices.begin(), prices.end());
        return true;
    }

    const Transport& transport_;
    const Query& query_;
    PathWork& work_;
    TimedPaths& paths_;
    std::vector<Place> places_;
    std::vector<const Way*> lasting_, instant_;
    Period first_ = query_.arrivals.first;
    Table<NodeId, std::vector<int>> now_;
    std::vector<double> prices_;
    std::size_t ranges_ = 0;
};

std::optional<TimedPaths> TimedPaths::find(const Transport& transport, std::span<const Way> ways, const Query& query,
                                           PathWork& work, const StopToken& stop_token) {
    TimedPaths paths;
    paths.criteria_ = query.prices.size();
    paths.last_ = query.arrivals.last;
    paths.ranges_.resize(transport.problem.nodes.size());
    Sweep sweep(transport, ways, query, work, paths);
    for (Period time = paths.last_; time >= sweep.first_period(); --time) {
        if (sweep.entries() > most_timed_entries || work.exhausted() || stop_token.requested()) return std::nullopt;
        sweep.step_back_to(time);
    }
    return paths;
}

std::span<const int> TimedPaths::from(NodeId node, Period time) const {
    if (time > last_ || last_ - time >= std::ssize(ranges_[node])) return {};
    const auto [first, end] = ranges_[node][last_ - time];
    return {listed_.data() + first, listed_.data() + end};
}

Path TimedPaths::path(int journey) const {
    Period now = journeys_[journey].depart;
    Path path{journeys_[journey].arrive - now, {prices(journey).begin(), prices(journey).end()}, {}};
    for (const Journey* part = &journeys_[journey]; part->first != nullptr; part = &journeys_[part->rest]) {
        path.strides.push_back({part->first->stride.arc, part->first->stride.time, part->depart - now});
        now = part->depart + part->first->stride.time;
    }
    return path;
}

Closures closures_of(const Problem& problem, std::span<const Stride> strides) {
    Closures closures;
    Period offset = 0;
    for (const Stride& stride : strides) {
        closures.add(problem.arcs[stride.arc].closed_during, offset + stride.wait);
        offset += stride.wait + stride.time;
    }
    return closures;
}

Period arrival_by(const Problem& problem, std::span<const Stride> strides, Period time) {
    for (std::size_t first = 0, end = 1; end <= strides.size(); ++end) {
        if (end < strides.size() && problem.nodes[problem.arcs[strides[end].arc].from].kind == NodeKind::junction)
            continue;
        time = closures_of(problem, strides.subspan(first, end - first)).next_open(time);
        for (; first < end; ++first) time += strides[first].time;
    }
    return time;
}

}  // namespace muster::legs
