#include "muster/solver/past/rerouting.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "muster/network/vehicle_router.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// Follows the vehicles of a schedule from `now` on, and cuts their days into idle spells.
class SpellFinder {
public:
    SpellFinder(const Situation& situation, const replay::Replay& whole) : problem_(situation.problem()) {
        const Period now = situation.past.now;
        for (const auto& [place, count] : situation.vehicles) arrive(place.asset, count, place.node, place.time);
        for (const replay::Draw& draw : whole.draws) {
            const Asset& asset = problem_.assets[draw.asset];
            if (draw.time < now) continue;
            groups_[{draw.asset, asset.location}].push_back(
                {{draw.asset, draw.count, asset.location, {}, std::max(asset.ready, now), 0, true}, draw.time});
        }
        std::map<Period, std::vector<replay::Run>> by_departure;
        for (const replay::Run& run : whole.runs) {
            if (run.depart >= now) by_departure[run.depart].push_back(run);
        }
        for (auto& [time, runs] : by_departure) {
            // A run may wait for one that takes no time.
            for (bool moved = true; std::exchange(moved, false);) {
                for (replay::Run& run : runs) moved = send(run) || moved;
            }
        }
        for (const auto& [place, groups] : groups_) {
            for (const Group& group : groups) {
                if (!group.spell.drawn && group.spell.count > tolerance::zero) spells.push_back(group.spell);
            }
        }
    }

    std::vector<legs::IdleSpell> spells;

private:
    /// Vehicles that have had the same spell so far.
    struct Group {
        legs::IdleSpell spell;
        Period here_since = 0;
        legs::Path path{};
    };

    void arrive(AssetId asset, double count, NodeId node, Period time) {
        groups_[{asset, node}].push_back({{asset, count, node, {}, time}, time});
    }

    /// Takes the vehicles that are there for a run from its count. Returns whether there were any.
    bool send(replay::Run& run) {
        const Arc& arc = problem_.arcs[run.arc];
        std::vector<Group> leaving;
        for (Group& group : groups_[{run.asset, arc.from}]) {
            const double count = std::min(run.count, group.spell.count);
            if (group.here_since > run.depart || count <= tolerance::data) continue;
            leaving.emplace_back(group).spell.count = count;
            group.spell.count -= count;
            run.count -= count;
        }
        for (Group& group : leaving) {
            if (run.loaded) {
                group.spell.to = arc.from;
                group.spell.until = run.depart;
                group.spell.path = &paths_.emplace_back(std::move(group.path));
                spells.push_back(group.spell);
                arrive(run.asset, group.spell.count, arc.to, run.arrive);
            } else {
                group.here_since = run.arrive;
                group.path.time += run.arrive - run.depart;
                group.path.strides.push_back({run.arc, run.arrive - run.depart});
                groups_[{run.asset, arc.to}].push_back(std::move(group));
            }
        }
        return !leaving.empty();
    }

    const Problem& problem_;
    std::map<std::pair<AssetId, NodeId>, std::vector<Group>> groups_;
    std::deque<legs::Path> paths_;
};

}  // namespace

void reroute_idle_vehicles(const Situation& situation, Schedule& schedule, Work& work) {
    const Period now = situation.past.now;
    replay::Violations faults;
    const replay::Replay whole = replay::resolve(situation.problem(), schedule, faults);
    const SpellFinder finder(situation, whole);
    // The past's runs that are still under way take room as loaded ones do.
    std::vector<legs::LoadedRun> fixed;
    for (const replay::Run& run : whole.runs) {
        if (run.depart < now ? run.arrive >= now : run.loaded)
            fixed.push_back(
                {run.asset, run.arc, run.depart, run.arrive, run.count, run.convoy.value_or(ComponentId())});
    }
    Schedule routed;
    if (!legs::route_vehicles(*situation.transport, fixed, finder.spells, routed, work.ticks)) return;
    std::erase_if(routed.runs, [now](const Run& run) { return run.depart < now; });
    schedule.draws = situation.past.schedule.draws;
    schedule.runs = situation.past.schedule.runs;
    schedule.draws.insert(schedule.draws.end(), routed.draws.begin(), routed.draws.end());
    schedule.runs.insert(schedule.runs.end(), routed.runs.begin(), routed.runs.end());
}

}  // namespace muster
