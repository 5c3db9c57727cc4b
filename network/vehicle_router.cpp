#include "muster/network/vehicle_router.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <utility>

#include "muster/network/travel_times.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// A run on an arc, or with no arc a stay, by vehicles that carry nothing.
struct Advance {
    ArcId arc;
    NodeId from, to;
    Period depart = 0, arrive = 0;
    bool slow = false;  ///< It runs as if loaded, which can stand in for a wait at a junction.
};

struct Route {
    Period start = 0;
    std::vector<Advance> advances;
};

/// Whether the vehicles leave or stay at the start of the spell, other than by their next loaded run.
bool needs_unit_to_go_on(const IdleSpell& spell) {
    return !spell.drawn && (spell.to != spell.from || spell.until > spell.since);
}

/// What is left of each capacity of rule 4 in each period.
class Room {
public:
    explicit Room(const Transport& transport) : transport_(transport), problem_(transport.problem) {
        const auto add = [&](const Table<GroupId, double>& capacity) {
            for (const double limit : capacity) {
                first_.push_back(limit < infinity ? std::ssize(left_) : -1);
                if (limit < infinity) left_.resize(left_.size() + problem_.horizon, limit);
            }
        };
        for (const Node& node : problem_.nodes) add(node.capacity);
        for (const Arc& arc : problem_.arcs) add(arc.capacity);
    }

    /// These call `visit` with what is left of each capacity that a vehicle takes one unit of.
    template <class Visit>
    void arriving(GroupId group, NodeId node, Period time, const Visit& visit) {
        if (problem_.nodes[node].kind != NodeKind::parking) at(node.index, group, time, visit);
    }
    template <class Visit>
    void going_on(GroupId group, NodeId node, Period time, const Visit& visit) {
        if (transport_.is_server(node)) at(node.index, group, time, visit);
    }
    template <class Visit>
    void advancing(GroupId group, const Advance& advance, const Visit& visit) {
        if (advance.arc == ArcId()) {
            if (first_[advance.from.index * problem_.groups.size() + group.index] < 0) return;
            for (Period time = advance.depart; time < advance.arrive; ++time)
                at(advance.from.index, group, time, visit);
            return;
        }
        going_on(group, advance.from, advance.depart, visit);
        at(problem_.nodes.count() + advance.arc.index, group, advance.depart, visit);
        arriving(group, advance.to, advance.arrive, visit);
    }

    [[nodiscard]] bool overfull() const {
        return std::ranges::any_of(left_, [](double left) { return left < -tolerance::data; });
    }
    [[nodiscard]] std::int64_t size() const { return std::ssize(left_); }

private:
    template <class Visit>
    void at(int place, GroupId group, Period time, const Visit& visit) {
        if (const std::ptrdiff_t first = first_[place * problem_.groups.size() + group.index]; first >= 0)
            visit(left_[first + time]);
    }

    const Transport& transport_;
    const Problem& problem_;
    std::vector<std::ptrdiff_t> first_;
    std::vector<double> left_;
};

/// One round: it takes the spells one by one, and never moves one again.
class Router {
public:
    Router(const Transport& transport, const RouterTuning& tuning, Room room, std::int64_t& ticks)
        : transport_(transport), tuning_(tuning), problem_(transport.problem), room_(std::move(room)), ticks_(ticks) {}

    bool route(const IdleSpell& spell) {
        spell_ = &spell;
        group_ = problem_.assets[spell.asset].group;
        missing_ = spell.count;
        if (needs_unit_to_go_on(spell))
            room_.going_on(group_, spell.from, spell.since, [&](double& left) { left += spell.count; });
        if (spell.path == nullptr && problem_.nodes[spell.from].kind != NodeKind::junction)
            send(Route{spell.since, {{{}, spell.from, spell.from, spell.since, problem_.horizon}}});
        for (int strides = spell.path != nullptr ? static_cast<int>(spell.path->strides.size()) : -1;
             strides >= 0 && missing_ > 0; --strides) {
            send(waiting_after(spell.drawn ? 0 : strides));
        }
        for (int way = 0; way < tuning_.ways && missing_ > 0; ++way) {
            // Ways that take only a few would use up the tries, so they come last.
            narrowest_ = missing_ / 8;
            if (send(cheapest_route())) continue;
            narrowest_ = 0;
            if (!send(cheapest_route())) break;
        }
        return missing_ == 0;
    }

    std::vector<Draw> draws;
    std::vector<Run> runs;

private:
    /// The spell's own path, with all its spare time spent after so many strides.
    [[nodiscard]] std::optional<Route> waiting_after(int strides) const {
        const IdleSpell& spell = *spell_;
        Route route{spell.drawn ? spell.until - spell.path->time : spell.since, {}};
        const Period spare = spell.until - spell.path->time - route.start;
        NodeId at = spell.from;
        Period now = route.start;
        for (int done = 0;; ++done) {
            if (done == strides && spare > 0) {
                if (problem_.nodes[at].kind == NodeKind::junction) return std::nullopt;
                route.advances.push_back({{}, at, at, now, now + spare});
                now += spare;
            }
            if (done == std::ssize(spell.path->strides)) return route;
            const auto [arc, time, wait] = spell.path->strides[done];
            if (transport_.closures[arc].holds(now)) return std::nullopt;
            route.advances.push_back({arc, at, problem_.arcs[arc].to, now, now + time});
            at = problem_.arcs[arc].to;
            now += time;
        }
    }

    /// Sends as many of the missing vehicles as fit. Returns whether any did.
    bool send(const std::optional<Route>& found) {
        if (!found) return false;
        const Route& route = *found;
        taken_.clear();
        const auto note = [&](double& left) { taken_.push_back(&left); };
        if (spell_->drawn) room_.arriving(group_, spell_->from, route.start, note);
        for (const Advance& advance : route.advances) room_.advancing(group_, advance, note);
        std::ranges::sort(taken_);
        double count = missing_;
        for (auto same = taken_.begin(); same != taken_.end();) {
            const auto next = std::upper_bound(same, taken_.end(), *same);
            const double fits = **same / static_cast<double>(next - same);
            if (fits < missing_ - tolerance::data)
                count = std::min(count, problem_.variant.whole_vehicles ? std::floor(fits) : fits);
            same = next;
        }
        ticks_ += 1 + std::ssize(taken_) / 50;
        if (count < missing_ && count < tolerance::data) return false;
        for (double* left : taken_) *left -= count;
        missing_ -= count;
        const std::string& asset = problem_.assets[spell_->asset].id;
        if (spell_->drawn) draws.push_back({asset, route.start, count});
        for (const Advance& run : route.advances) {
            if (run.arc != ArcId())
                runs.push_back({asset, problem_.arcs[run.arc].id, run.depart, run.arrive, run.slow, count, ""});
        }
        return true;
    }

    struct Label {
        double cost = infinity;
        Advance last{};  ///< From no node at the start.
    };

    Label& label(NodeId node, Period time) {
        return labels_[(time - spell_->since) * problem_.nodes.size() + node.index];
    }

    /// What it costs beyond money to take a unit of a capacity: a little, and more as it fills.
    [[nodiscard]] double toll(double left, double units) const {
        return left < units * std::max(narrowest_, problem_.variant.whole_vehicles ? 1 : 100 * tolerance::data)
                   ? infinity
                   : tuning_.toll * (1 + missing_ / left);
    }

    /// A vehicle that comes to a terminal or transfer node must also leave it or stay.
    double arrival_toll(NodeId node, Period time) {
        double sum = 0;
        if (node != spell_->to || time != spell_->until)
            room_.going_on(group_, node, time, [&](double left) { sum += toll(left, 2); });
        return sum;
    }

    bool relax(const Advance& advance, double money) {
        double cost = label(advance.from, advance.depart).cost + money / transport_.cost_unit;
        if (cost >= label(advance.to, advance.arrive).cost) return false;
        room_.advancing(group_, advance, [&](double left) { cost += toll(left, 1); });
        if (advance.arc != ArcId()) cost += arrival_toll(advance.to, advance.arrive);
        if (cost >= label(advance.to, advance.arrive).cost) return false;
        label(advance.to, advance.arrive) = {cost, advance};
        return true;
    }

    /// Returns whether a run of no duration changed a label.
    bool leave(NodeId node, Period time, Period last) {
        bool changed = false;
        if (problem_.nodes[node].kind != NodeKind::junction && time <= last - (spell_->path != nullptr ? 1 : 0))
            relax({{}, node, node, time, time + 1}, 0);
        for (const ArcId arc : transport_.out[node]) {
            const Passage& passage = transport_.passages[arc][spell_->asset];
            const NodeId head = problem_.arcs[arc].to;
            if (!passage.open || time + passage.empty_time > last || transport_.closures[arc].holds(time)) continue;
            changed |= relax({arc, node, head, time, time + passage.empty_time}, passage.empty_cost) &&
                       passage.empty_time == 0;
            for (const Period pace : transport_.paces[arc]) {
                if (pace >= passage.loaded_time && pace > passage.empty_time && time + pace <= last)
                    relax({arc, node, head, time, time + pace, true}, passage.loaded_cost);
            }
        }
        return changed;
    }

    /// A shortest path in the time-expanded network of what is left.
    std::optional<Route> cheapest_route() {
        const IdleSpell& spell = *spell_;
        const Period last = spell.path != nullptr ? spell.until : problem_.horizon - 1;
        labels_.assign((last + 2 - spell.since) * problem_.nodes.size(), {});
        ticks_ += (last + 1 - spell.since) * std::ssize(problem_.arcs) / 50;
        for (Period time = spell.since; time <= last; ++time) {
            if (spell.drawn) {
                double cost = arrival_toll(spell.from, time);
                room_.arriving(group_, spell.from, time, [&](double left) { cost += toll(left, 1); });
                if (cost < label(spell.from, time).cost) label(spell.from, time) = {cost};
            } else if (time == spell.since) {
                label(spell.from, time).cost = 0;
            }
            for (bool again = true; std::exchange(again, false);) {
                for (const NodeId node : problem_.nodes.ids())
                    again |= label(node, time).cost < infinity && leave(node, time, last);
            }
        }
        const Label* end = spell.path != nullptr ? &label(spell.to, last)
                                                 : &*std::ranges::min_element(labels_.end() - problem_.nodes.count(),
                                                                              labels_.end(), {}, &Label::cost);
        if (end->cost == infinity) return std::nullopt;
        Route route{spell.until, {}};
        for (; end->last.from != NodeId(); end = &label(end->last.from, end->last.depart)) {
            route.advances.push_back(end->last);
            route.start = end->last.depart;
        }
        return route;
    }

    const Transport& transport_;
    const RouterTuning& tuning_;
    const Problem& problem_;
    Room room_;
    std::int64_t& ticks_;
    const IdleSpell* spell_ = nullptr;
    GroupId group_;
    double missing_ = 0, narrowest_ = 0;
    std::vector<double*> taken_;
    std::vector<Label> labels_;
};

/// Sums the entries that differ in their count alone, and puts them in order of time.
template <class Entries, class Key>
void merge(Entries& entries, Key key) {
    std::ranges::stable_sort(entries, {}, key);
    Entries merged;
    for (auto& entry : entries) {
        if (!merged.empty() && key(merged.back()) == key(entry)) {
            merged.back().count += entry.count;
        } else {
            merged.push_back(std::move(entry));
        }
    }
    entries = std::move(merged);
}

}  // namespace

void append_runs(std::span<const Stride> strides, LoadedRun run, std::vector<LoadedRun>& runs) {
    for (const Stride& stride : strides) {
        run.arc = stride.arc;
        run.wait = stride.wait;
        run.depart += stride.wait;
        run.arrive = run.depart + stride.time;
        runs.push_back(run);
        run.depart = run.arrive;
    }
}

bool route_vehicles(const Transport& transport, std::span<const LoadedRun> runs, std::vector<IdleSpell> spells,
                    Schedule& schedule, std::int64_t& ticks) {
    const Problem& problem = transport.problem;
    Room room(transport);
    for (const LoadedRun& run : runs) {
        const Arc& arc = problem.arcs[run.arc];
        const GroupId group = problem.assets[run.asset].group;
        const auto take = [&](double& left) { left -= run.count; };
        room.advancing(group, {{}, arc.from, arc.from, run.depart - run.wait, run.depart}, take);
        room.advancing(group, {run.arc, arc.from, arc.to, run.depart, run.arrive}, take);
    }
    // Vehicles that have been unloaded must leave or stay, so that unit is kept for them.
    for (const IdleSpell& spell : spells) {
        if (needs_unit_to_go_on(spell))
            room.going_on(problem.assets[spell.asset].group, spell.from, spell.since,
                          [&](double& left) { left -= spell.count; });
    }
    ticks += 5 + room.size() / 200;

    if (room.overfull()) return false;
    std::ranges::stable_sort(spells, {}, [](const IdleSpell& spell) {
        return spell.path != nullptr ? spell.until - spell.since - spell.path->time : never - spell.since;
    });
    const RouterTuning tuning{transport.tuner};
    for (int round = 0; round < tuning.rounds; ++round) {
        Router router(transport, tuning, room, ticks);
        std::vector<IdleSpell> stuck;
        std::vector<IdleSpell> routed;
        for (const IdleSpell& spell : spells) (router.route(spell) ? routed : stuck).push_back(spell);
        if (stuck.empty()) {
            schedule.draws = std::move(router.draws);
            schedule.runs = std::move(router.runs);
            for (const LoadedRun& run : runs) {
                schedule.runs.push_back({problem.assets[run.asset].id, problem.arcs[run.arc].id, run.depart, run.arrive,
                                         true, run.count,
                                         run.convoy != ComponentId() ? problem.components[run.convoy].id : ""});
            }
            merge(schedule.draws, [](const Draw& draw) { return std::tie(draw.time, draw.asset); });
            merge(schedule.runs, [](const Run& run) {
                return std::tie(run.depart, run.arrive, run.arc, run.asset, run.loaded, run.convoy);
            });
            ticks += std::ssize(schedule.runs);
            return true;
        }
        spells = std::move(stuck);
        spells.insert(spells.end(), routed.begin(), routed.end());
    }
    return false;
}

}  // namespace muster::legs
