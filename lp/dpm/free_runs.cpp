#include "muster/lp/dpm/free_runs.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "muster/lp/dpm/draft.hpp"

namespace muster::dpm {
namespace {

constexpr std::int64_t steps_per_tick = 100;

/// One way to run on an arc.
struct Option {
    ArcId arc;
    NodeId from, to;
    Period duration;
    bool loaded;
    double cost;
};

/// One asset's time-expanded network. A haven is a node where its vehicles can wait without limit.
class VehicleNetwork {
public:
    VehicleNetwork(const Setting& setting, AssetId id, const StopToken& stop_token)
        : setting_(setting),
          problem_(setting.problem),
          id_(id),
          asset_(problem_.assets[id]),
          horizon_(problem_.horizon),
          stop_token_(stop_token) {
        for (const NodeId node : problem_.nodes.ids()) {
            const bool limited = setting.capacity(node, asset_.group) < infinity;
            haven_.push_back(can_wait(node) && !limited);
            limited_ = limited_ || (limited && setting.earliest(id, node) < horizon_);
        }
        for (const ArcId arc : problem_.arcs.ids()) add_options(arc);
        kept_.resize(options_.size() * horizon_);
        drawn_.resize(horizon_);
    }

    void keep_all() {
        for (Period time = asset_.ready; time < horizon_; ++time) drawn_[time] = true;
        for (std::size_t index = 0; index < options_.size(); ++index) {
            const Option& option = options_[index];
            for (Period time = setting_.earliest(id_, option.from); time + option.duration < horizon_; ++time)
                kept_[index * horizon_ + time] = !is_closed(option, time);
        }
    }

    void keep_needed(const Jobs& jobs) {
        const double steps = static_cast<double>(kept_.size()) * static_cast<double>(jobs.ends.size());
        if (limited_ || steps > setting_.tuning.path_steps) return keep_useful(jobs);
        keep_cheapest({asset_.location, asset_.ready}, true, jobs.starts);
        for (const Moment& end : jobs.ends) keep_cheapest(end, false, jobs.starts);
    }

    [[nodiscard]] FreeRuns kept() const {
        FreeRuns free{{}, {}, steps_ / steps_per_tick};
        for (Period time = 0; time < horizon_; ++time) {
            if (drawn_[time]) free.draws.push_back(time);
            for (std::size_t index = 0; index < options_.size(); ++index) {
                const Option& option = options_[index];
                if (kept_[index * horizon_ + time])
                    free.runs.push_back({option.arc, time, option.duration, option.loaded});
            }
        }
        return free;
    }

private:
    enum class Direction { forward, backward };
    static constexpr int by_start = -1, by_waiting = -2, traced = -3;

    [[nodiscard]] bool can_wait(NodeId node) const { return problem_.nodes[node].kind != NodeKind::junction; }
    [[nodiscard]] bool is_closed(const Option& option, Period time) const {
        return setting_.transport.has_closures && setting_.transport.closures[option.arc].holds(time);
    }
    [[nodiscard]] std::size_t at(NodeId node, Period time) const { return time * problem_.nodes.size() + node.index; }

    void add_options(ArcId id) {
        const Arc& arc = problem_.arcs[id];
        const Passage& passage = setting_.transport.passages[id][id_];
        if (!passage.open || setting_.earliest(id_, arc.from) >= horizon_) return;
        const bool limited = setting_.capacity(id, asset_.group) < infinity;
        limited_ = limited_ || limited;
        options_.push_back({id, arc.from, arc.to, passage.empty_time, false, setting_.cost(passage.empty_cost)});
        // A loaded run with no load is only a slow run, so an empty run and a wait at either end can replace it.
        // After a wait at the tail, though, the arc may be full or closed.
        const bool no_cheaper = !setting_.as_defined() && passage.loaded_cost >= passage.empty_cost;
        if (no_cheaper && (haven_[arc.to] || (haven_[arc.from] && !limited && !setting_.transport.closures[id].any())))
            return;
        for (const Period pace : setting_.transport.paces[id])
            if (pace >= passage.loaded_time && !(no_cheaper && pace == passage.empty_time))
                options_.push_back({id, arc.from, arc.to, pace, true, setting_.cost(passage.loaded_cost)});
    }

    /// Calls `step` on every run that starts in this period, until no label of this period changes. A forward step
    /// changes the label at the run's head, which is in this period only if the run takes no time. A backward step
    /// changes the label at its tail, which always is.
    template <class Step>
    void sweep(Period time, Direction direction, Step step) {
        if (time % 64 == 0 && stop_token_.requested()) throw Interrupted();
        for (bool again = true; again;) {
            again = false;
            for (std::size_t index = 0; index < options_.size(); ++index) {
                const Option& option = options_[index];
                if (time + option.duration >= horizon_ || is_closed(option, time)) continue;
                const bool changed = step(index, at(option.from, time), at(option.to, time + option.duration));
                again = again || (changed && (option.duration == 0 || direction == Direction::backward));
            }
            steps_ += static_cast<std::int64_t>(options_.size());
        }
    }

    /// The moments from which a job can be reached.
    std::vector<char> leading_to(const std::vector<Moment>& starts) {
        std::vector<char> useful(at(NodeId(0), horizon_));
        for (const Moment& start : starts) useful[at(start.node, start.time)] = 1;
        for (Period time = horizon_ - 1; time >= 0; --time) {
            for (const NodeId node : problem_.nodes.ids())
                if (time + 1 < horizon_ && can_wait(node) && useful[at(node, time + 1)] != 0)
                    useful[at(node, time)] = 1;
            sweep(time, Direction::backward, [&](std::size_t, std::size_t tail, std::size_t head) {
                return useful[head] != 0 && std::exchange(useful[tail], 1) == 0;
            });
        }
        return useful;
    }

    /// Where limits bind, any way to a job may be needed, and any way from a job to a haven.
    void keep_useful(const Jobs& jobs) {
        constexpr char present = 1, homeless = 2;
        const std::vector<char> useful = leading_to(jobs.starts);
        std::vector<char> state(useful.size());
        for (const Moment& end : jobs.ends) state[at(end.node, end.time)] = haven_[end.node] ? present : homeless;
        const auto raise = [&](std::size_t moment, char level) {
            return state[moment] < level && std::exchange(state[moment], level) < level;
        };
        for (Period time = asset_.ready; time < horizon_; ++time) {
            const std::size_t pool = at(asset_.location, time);
            drawn_[time] = useful[pool] != 0 && (time == asset_.ready || !haven_[asset_.location]);
            if (drawn_[time]) raise(pool, present);
            for (const NodeId node : problem_.nodes.ids())
                if (time > 0 && can_wait(node)) raise(at(node, time), state[at(node, time - 1)]);
            sweep(time, Direction::forward, [&](std::size_t index, std::size_t tail, std::size_t head) {
                if (state[tail] != homeless && (state[tail] == 0 || useful[head] == 0)) return false;
                kept_[index * horizon_ + time] = true;
                return raise(head, haven_[options_[index].to] ? present : state[tail]);
            });
        }
    }

    /// Where no limit binds, vehicles do not meet, so each goes from one job to the next by the cheapest way. Of
    /// equal ways it takes the earliest, which many jobs then have in common.
    void keep_cheapest(Moment source, bool from_pool, const std::vector<Moment>& starts) {
        const bool stranded = !from_pool && !can_wait(source.node);
        const Period last = stranded ? horizon_ - 1 : std::ranges::max(starts, {}, &Moment::time).time;
        if (source.time > last) return;
        cost_.assign(at(NodeId(0), horizon_), infinity);
        way_.assign(cost_.size(), by_start);
        for (Period time = source.time; time <= last; ++time) {
            if (from_pool || time == source.time) {
                cost_[at(source.node, time)] = 0;
                way_[at(source.node, time)] = by_start;
            }
            if (time > source.time) wait_into(time);
            sweep(time, Direction::forward, [&](std::size_t index, std::size_t tail, std::size_t head) {
                if (cost_[tail] + options_[index].cost >= cost_[head]) return false;
                cost_[head] = cost_[tail] + options_[index].cost;
                way_[head] = static_cast<int>(index);
                return true;
            });
        }
        if (stranded) trace(nearest_haven(source.time), false);
        for (const Moment& start : starts) trace(start, from_pool);
    }

    void wait_into(Period time) {
        for (const NodeId node : problem_.nodes.ids()) {
            if (!can_wait(node) || cost_[at(node, time - 1)] > cost_[at(node, time)]) continue;
            cost_[at(node, time)] = cost_[at(node, time - 1)];
            way_[at(node, time)] = by_waiting;
        }
    }

    /// The cheapest moment at which a vehicle first comes to rest.
    [[nodiscard]] Moment nearest_haven(Period from) const {
        Moment best{NodeId(0), -1};
        for (Period time = from; time < horizon_; ++time) {
            for (const NodeId node : problem_.nodes.ids()) {
                const int way = way_[at(node, time)];
                if (!can_wait(node) || way < 0 || can_wait(options_[way].from)) continue;
                if (best.time < 0 || cost_[at(node, time)] < cost_[at(best.node, best.time)]) best = {node, time};
            }
        }
        return best;
    }

    void trace(Moment moment, bool from_pool) {
        if (moment.time < 0 || cost_[at(moment.node, moment.time)] == infinity) return;
        for (;;) {
            const int way = std::exchange(way_[at(moment.node, moment.time)], traced);
            if (way == by_start && from_pool) drawn_[moment.time] = true;
            if (way == by_start || way == traced) return;
            if (way == by_waiting) {
                --moment.time;
                continue;
            }
            moment = {options_[way].from, moment.time - options_[way].duration};
            kept_[static_cast<std::size_t>(way) * horizon_ + moment.time] = true;
        }
    }

    const Setting& setting_;
    const Problem& problem_;
    AssetId id_;
    const Asset& asset_;
    Period horizon_;
    const StopToken& stop_token_;
    Table<NodeId, bool> haven_;
    bool limited_ = false;
    std::vector<Option> options_;
    std::vector<bool> kept_, drawn_;
    std::vector<double> cost_;
    std::vector<int> way_;  ///< The option that leads to each moment, or one of the constants above.
    std::int64_t steps_ = 0;
};

void sort_unique(std::vector<Moment>& moments) {
    std::ranges::sort(moments);
    moments.erase(std::unique(moments.begin(), moments.end()), moments.end());
}

}  // namespace

FreeRuns find_free_runs(const Setting& setting, AssetId asset, Jobs jobs, const StopToken& stop_token) {
    if (jobs.starts.empty() && !setting.as_defined()) return {};
    VehicleNetwork network(setting, asset, stop_token);
    sort_unique(jobs.starts);
    sort_unique(jobs.ends);
    if (setting.as_defined())
        network.keep_all();
    else
        network.keep_needed(jobs);
    return network.kept();
}

}  // namespace muster::dpm
