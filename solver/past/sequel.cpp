#include "muster/solver/past/sequel.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <tuple>
#include <utility>

#include "muster/plan/checker.hpp"
#include "muster/solver/past/rerouting.hpp"

namespace muster {
namespace {

template <class One, class Other>
bool same_crossing(const One& one, const Other& other) {
    return std::tie(one.arc, one.depart, one.arrive) == std::tie(other.arc, other.depart, other.arrive);
}

/// Sums the entries that differ in their amount alone, as those of one asset's pools do.
template <class Entry, class Key>
void add_up(std::vector<Entry>& entries, double Entry::*amount, Key key) {
    std::ranges::stable_sort(entries, {}, key);
    for (Entry& entry : std::exchange(entries, {})) {
        if (!entries.empty() && key(entries.back()) == key(entry)) {
            entries.back().*amount += entry.*amount;
        } else {
            entries.push_back(std::move(entry));
        }
    }
}

Schedule after_past(const Situation& situation, Schedule future) {
    add_up(future.runs, &Run::count,
           [](const Run& run) { return std::tie(run.depart, run.arrive, run.arc, run.asset, run.loaded, run.convoy); });
    Schedule whole = situation.past.schedule;
    whole.draws.insert(whole.draws.end(), future.draws.begin(), future.draws.end());
    whole.runs.insert(whole.runs.end(), future.runs.begin(), future.runs.end());
    whole.manifests.insert(whole.manifests.end(), future.manifests.begin(), future.manifests.end());
    std::map<std::string, std::vector<Move>> moves;
    for (Journey& journey : std::exchange(whole.journeys, {})) moves[journey.component] = std::move(journey.moves);
    for (Journey& journey : future.journeys) {
        for (Move& move : journey.moves) {
            add_up(move.loads, &Load::quantity, [](const Load& load) { return std::tie(load.item, load.asset); });
            moves[journey.component].push_back(std::move(move));
        }
    }
    for (const Component& component : situation.problem().components)
        whole.journeys.push_back({component.id, std::move(moves[component.id])});
    return whole;
}

/// Rules 7, 9 and 10 for the convoys that are aboard: up to its next stop, each keeps all as it was on its last move.
class FirstHops {
public:
    FirstHops(const Situation& situation, Schedule& whole) : whole_(whole) {
        const Problem& problem = situation.problem();
        for (const ComponentId id : problem.components.ids()) {
            if (situation.convoys[id].stage != Situation::Stage::aboard) continue;
            std::vector<Move>& moves = whole.journeys[id.index].moves;
            const std::size_t first = situation.replayed.moves[id].size();
            std::size_t end = first;
            while (end < moves.size() &&
                   !situation.transport->is_stop(id, std::ranges::find(problem.arcs, moves[end].arc, &Arc::id)->from))
                ++end;
            hops_[problem.components[id].id] = {&moves[first - 1], std::span(moves).subspan(first, end - first)};
        }
    }

    void keep_loads_and_vehicles() {
        for (const auto& entry : hops_) {
            const std::string& convoy = entry.first;
            for (Move& move : entry.second.moves) {
                move.loads = entry.second.last->loads;
                std::erase_if(whole_.runs,
                              [&](const Run& run) { return run.convoy == convoy && same_crossing(run, move); });
                for (const Run& run : std::vector(whole_.runs)) {
                    if (run.convoy == convoy && same_crossing(run, *entry.second.last))
                        whole_.runs.push_back({run.asset, move.arc, move.depart, move.arrive, true, run.count, convoy});
                }
            }
        }
    }

    void keep_manifests() {
        std::vector<Manifest> kept;
        for (Manifest& manifest : whole_.manifests) {
            std::map<std::tuple<std::string, Period, Period>, std::vector<Parcel>> onward;
            std::erase_if(manifest.contents, [&](const Parcel& parcel) {
                const auto hop = hops_.find(parcel.component);
                if (hop == hops_.end()) return false;
                for (const Move& move : hop->second.moves) {
                    if (same_crossing(manifest, move)) return true;
                    if (same_crossing(manifest, *hop->second.last))
                        onward[{move.arc, move.depart, move.arrive}].push_back(parcel);
                }
                return false;
            });
            for (auto& [crossing, contents] : onward) {
                const auto& [arc, depart, arrive] = crossing;
                kept.push_back({manifest.asset, arc, depart, arrive, manifest.count, std::move(contents)});
            }
        }
        std::erase_if(whole_.manifests, [](const Manifest& manifest) { return manifest.contents.empty(); });
        whole_.manifests.insert(whole_.manifests.end(), kept.begin(), kept.end());
    }

private:
    struct Hop {
        const Move* last = nullptr;  ///< Of the past.
        std::span<Move> moves;       ///< After it.
    };

    Schedule& whole_;
    std::map<std::string, Hop> hops_;
};

}  // namespace

Schedule with_past(const Situation& situation, Schedule future, Work& work) {
    Schedule whole = after_past(situation, std::move(future));
    const auto breaks = [&](int first_rule, int last_rule) {
        work.ticks += 3 * std::ssize(whole.runs);
        return std::ranges::any_of(check(situation.problem(), whole).violations, [&](const Violation& fault) {
            return fault.rule >= first_rule && fault.rule <= last_rule;
        });
    };
    if (breaks(7, 10)) {
        FirstHops hops(situation, whole);
        hops.keep_loads_and_vehicles();
        hops.keep_manifests();
    }
    if (breaks(3, 4)) reroute_idle_vehicles(situation, whole, work);
    return whole;
}

}  // namespace muster
