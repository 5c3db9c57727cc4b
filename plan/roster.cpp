#include "muster/plan/roster.hpp"

#include <algorithm>
#include <functional>
#include <iterator>
#include <map>
#include <tuple>
#include <utility>

namespace muster::replay {
namespace {

/// What ties a vehicle to its next run: each convoy that stays aboard, by its next move, and its units in that vehicle.
using Tie = std::pair<std::map<ComponentId, std::size_t>, std::vector<Parcel>>;

/// Vehicles that are wanted for one arc.
struct Call {
    Duty duty;
    double count = 0;
    Tie before{}, after{};
};

struct Standing {
    Roster roster;
    Period since = 0;
    Tie tie{};
};

class Dispatcher {
public:
    Dispatcher(const Replay& replay, AssetId asset) : replay_(replay), problem_(replay.problem), asset_(asset) {
        for (const Draw& draw : replay.draws) {
            if (draw.asset == asset && draw.count > 0)
                at_[problem_.assets[asset].location].push_back({{asset, 1, draw.count, draw.time}, draw.time});
        }
        for (const ComponentId id : problem_.components.ids()) {
            for (std::size_t index = 0; index < replay.moves[id].size(); ++index) {
                const Move& move = replay.moves[id][index];
                if (std::ranges::any_of(move.loads,
                                        [&](const Load& load) { return load.asset == asset && load.quantity > 0; }))
                    riders_[{move.arc, move.depart, move.arrive}][id] = index;
            }
        }
        add_calls();
    }

    std::vector<Roster> run() {
        for (auto& [time, calls] : calls_) {
            // Vehicles with a load aboard go first, and those that only pass through within the period next.
            std::ranges::stable_sort(
                calls, {}, [](const Call& call) { return std::pair(call.before.first.empty(), call.duty.arrive); });
            while (serve(calls, false) || serve(calls, true)) {
            }
        }
        std::vector<Roster> rosters;
        for (auto& [node, vehicles] : at_) {
            for (Standing& standing : vehicles) rosters.push_back(std::move(standing.roster));
        }
        std::ranges::stable_sort(rosters, {}, [](const Roster& roster) {
            std::vector<std::pair<Period, std::vector<ComponentId>>> loads;
            for (const Duty& duty : roster.duties) {
                if (!duty.convoys.empty()) loads.emplace_back(duty.depart, duty.convoys);
            }
            return std::pair(loads.empty(), loads);
        });
        double first = 1;
        for (Roster& roster : rosters) roster.first = std::exchange(first, first + roster.count);
        return rosters;
    }

private:
    using Trip = std::tuple<ArcId, Period, Period>;

    void add_calls() {
        const bool shared = problem_.assets[asset_].shared;
        std::map<std::tuple<Trip, bool, std::optional<ComponentId>>, double> counts;
        for (const Run& run : replay_.runs) {
            if (run.asset == asset_)
                counts[{{run.arc, run.depart, run.arrive}, run.loaded, shared ? std::nullopt : run.convoy}] +=
                    run.count;
        }
        for (const Manifest& manifest : replay_.manifests) {
            if (manifest.asset != asset_ || manifest.contents.empty()) continue;
            const Trip trip{manifest.arc, manifest.depart, manifest.arrive};
            counts[{trip, true, shared ? std::nullopt : std::optional(manifest.contents.front().component)}] -=
                manifest.count;
            add_call(trip, manifest.count, manifest.contents,
                     [&](ComponentId id) { return std::ranges::count(manifest.contents, id, &Parcel::component) > 0; });
        }
        for (const auto& [run, count] : counts) {
            const bool carries = std::get<1>(run) && !problem_.variant.packed_vehicles;
            const std::optional<ComponentId> owner = std::get<2>(run);
            if (count > 0)
                add_call(std::get<0>(run), count, {},
                         [&](ComponentId id) { return carries && (shared || owner == id); });
        }
    }

    void add_call(const Trip& trip, double count, const std::vector<Parcel>& contents,
                  const std::function<bool(ComponentId)>& aboard) {
        const auto [id, depart, arrive] = trip;
        const Arc& arc = problem_.arcs[id];
        Call call{{arc.from, arc.to, depart, arrive, {}, contents}, count};
        for (const auto& [convoy, move] : riders_[trip]) {
            if (!aboard(convoy)) continue;
            call.duty.convoys.push_back(convoy);
            if (!is_stop(problem_, problem_.components[convoy], arc.from)) call.before.first[convoy] = move;
            if (!is_stop(problem_, problem_.components[convoy], arc.to)) call.after.first[convoy] = move + 1;
        }
        for (const Parcel& parcel : contents) {
            for (Tie* tie : {&call.before, &call.after}) {
                if (tie->first.contains(parcel.component)) tie->second.push_back(parcel);
            }
        }
        calls_[depart].push_back(std::move(call));
    }

    /// Sends off one batch of vehicles, if it can. Summed loads on shared vehicles may change vehicle, so `any` lets
    /// ties go.
    bool serve(std::vector<Call>& calls, bool any) {
        for (Call& call : calls) {
            std::vector<Standing>& here = at_[call.duty.from];
            const auto ready = std::find_if(here.rbegin(), here.rend(), [&](const Standing& standing) {
                return call.count > 0 && standing.since <= call.duty.depart && (any || standing.tie == call.before);
            });
            if (ready == here.rend()) continue;
            Standing leaving{ready->roster, call.duty.arrive, call.after};
            leaving.roster.count = std::min(call.count, ready->roster.count);
            call.count -= leaving.roster.count;
            if ((ready->roster.count -= leaving.roster.count) <= 0) here.erase(std::next(ready).base());
            extend(leaving.roster.duties, call);
            at_[call.duty.to].push_back(std::move(leaving));
            return true;
        }
        return false;
    }

    static void extend(std::vector<Duty>& duties, const Call& call) {
        const Duty& next = call.duty;
        const bool goes_on = !duties.empty() && duties.back().convoys == next.convoys &&
                             duties.back().contents == next.contents &&
                             (next.convoys.empty() ? duties.back().arrive == next.depart
                                                   : call.before.first.size() == next.convoys.size());
        if (!goes_on) return duties.push_back(next);
        duties.back().to = next.to;
        duties.back().arrive = next.arrive;
    }

    const Replay& replay_;
    const Problem& problem_;
    AssetId asset_;
    std::map<Trip, std::map<ComponentId, std::size_t>> riders_;  ///< With the index of their move.
    std::map<Period, std::vector<Call>> calls_;
    std::map<NodeId, std::vector<Standing>> at_;
};

}  // namespace

std::vector<Roster> rosters_of(const Replay& replay) {
    std::vector<Roster> rosters;
    for (const AssetId asset : replay.problem.assets.ids()) {
        if (replay.problem.variant.whole_vehicles)
            std::ranges::move(Dispatcher(replay, asset).run(), std::back_inserter(rosters));
    }
    return rosters;
}

}  // namespace muster::replay
