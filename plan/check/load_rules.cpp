#include <fmt/format.h>

#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "muster/plan/check/rules.hpp"
#include "muster/plan/check/size.hpp"

namespace muster::replay {
namespace {

/// The vehicles over which rule 8 sums.
struct Trip {
    std::optional<ComponentId> convoy;  ///< Absent on a shared asset.
    ArcId arc;
    Period depart, arrive;
    AssetId asset;

    auto operator<=>(const Trip&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it.
};

struct Fill {
    double vehicles = 0;
    Size need;
    bool on_route = false;  ///< Its convoy makes this move.
};

class LoadCheck {
public:
    LoadCheck(const Replay& replay, Violations& violations)
        : replay_(replay), problem_(replay.problem), violations_(violations) {
        for (const Run& run : replay.runs) add_vehicles(run);
        for (const ComponentId id : problem_.components.ids()) {
            const auto& moves = replay.moves[id];
            for (const Move& move : moves) add_loads(id, move);
            for (std::size_t i = 1; i < moves.size(); ++i) pass_through(id, moves[i - 1], moves[i]);
        }
    }

    /// Rule 8, equations (7) to (12).
    void check_trips() {
        for (const auto& [trip, fill] : fills_) {
            if (trip.convoy && !fill.on_route && fill.vehicles > tolerance)
                report(9, trip, "are kept for a move that the convoy does not make");
            // A whole vehicle is needed for the least of loads.
            const bool has_none = problem_.variant.whole_vehicles && fill.vehicles < 0.5 && fill.need.largest() > 0;
            if (has_none || fill.need.largest() > fill.vehicles + replay_.slack(trip.asset, fill.vehicles))
                report(8, trip,
                       fmt::format("number {:.12g}, but their load needs {:.12g} by {}", fill.vehicles,
                                   fill.need.largest(), fill.need.largest_measure()));
        }
    }

    /// Rules 7 and 8: the vehicles that stay at a node are enough for all convoys that wait aboard there.
    void check_waits(const std::vector<Presence>& presences) {
        for (const Presence& presence : presences) {
            const auto found = waits_.find({presence.asset, presence.node});
            if (found != waits_.end()) found->second[presence.time].presence = &presence;
        }
        for (const auto& [place, changes] : waits_) check_waits_at(place.first, place.second, changes);
    }

private:
    struct WaitChange {
        Size need;
        const Presence* presence = nullptr;
    };

    [[nodiscard]] Trip trip_of(ComponentId id, const Move& move, AssetId asset) const {
        return {problem_.assets[asset].shared ? std::nullopt : std::optional(id), move.arc, move.depart, move.arrive,
                asset};
    }

    void add_vehicles(const Run& run) {
        const bool shared = problem_.assets[run.asset].shared;
        // On an unshared asset, vehicles that belong to no convoy carry nothing.
        if (!shared && !run.convoy) return;
        const Trip trip{shared ? std::nullopt : run.convoy, run.arc, run.depart, run.arrive, run.asset};
        if (run.loaded)
            fills_[trip].vehicles += run.count;
        else if (trip.convoy)
            report(9, trip, "run empty, which a convoy's vehicles never do");
    }

    void add_loads(ComponentId id, const Move& move) {
        const Component& component = problem_.components[id];
        for (const Load& load : move.loads) {
            if (load.quantity == 0) continue;
            const Item& item = component.items[load.item];
            const Asset& asset = problem_.assets[load.asset];
            const Size share = share_of_vehicle(problem_, item, asset);
            if (const char* why = objection(item, load.asset, asset, share))
                violations_.push_back({8, fmt::format("'{}' of component '{}' cannot ride '{}' on '{}': {}", item.name,
                                                      component.id, asset.id, problem_.arcs[move.arc].id, why)});
            else
                fills_[trip_of(id, move, load.asset)].need.add(share, load.quantity);
        }
        for_own_vehicles(id, move, [](AssetId, Fill& fill) { fill.on_route = true; });
    }

    template <class Visit>
    void for_own_vehicles(ComponentId id, const Move& move, Visit visit) {
        const auto end = fills_.upper_bound({id, move.arc, move.depart, move.arrive, AssetId(problem_.assets.count())});
        for (auto it = fills_.lower_bound({id, move.arc, move.depart, move.arrive, AssetId(0)}); it != end; ++it)
            visit(it->first.asset, it->second);
    }

    /// Equation (25), and the vehicles that a wait holds back.
    void pass_through(ComponentId id, const Move& in, const Move& out) {
        const Component& component = problem_.components[id];
        const NodeId node = problem_.arcs[in.arc].to;
        if (is_stop(problem_, component, node) || problem_.arcs[out.arc].from != node) return;
        std::map<AssetId, std::pair<double, double>> own;
        for_own_vehicles(id, in, [&](AssetId asset, Fill& fill) { own[asset].first = fill.vehicles; });
        for_own_vehicles(id, out, [&](AssetId asset, Fill& fill) { own[asset].second = fill.vehicles; });
        for (const auto& [asset, counts] : own)
            if (std::abs(counts.first - counts.second) > replay_.slack(asset, counts.first))
                violations_.push_back(
                    {9, fmt::format("component '{}' reaches '{}' with {:.12g} of '{}' and leaves with {:.12g}",
                                    component.id, problem_.nodes[node].id, counts.first, problem_.assets[asset].id,
                                    counts.second)});
        if (out.depart <= in.arrive || problem_.nodes[node].kind == NodeKind::junction) return;

        const auto hold = [&](AssetId asset, const Size& need, double times) {
            auto& changes = waits_[{asset, node}];
            changes[in.arrive].need.add(need, times);
            changes[out.depart].need.add(need, -times);
        };
        // A convoy's own vehicles are full for everyone else.
        for (const auto& [asset, counts] : own) hold(asset, {{1, 1, 1, 1}}, counts.first);
        for (const Load& load : in.loads) {
            const Asset& asset = problem_.assets[load.asset];
            const Size share = share_of_vehicle(problem_, component.items[load.item], asset);
            if (asset.shared && share.largest() < infinity) hold(load.asset, share, load.quantity);
        }
    }

    void check_waits_at(AssetId asset, NodeId node, const std::map<Period, WaitChange>& changes) {
        Size need;
        Presence presence;
        double peak = 0;
        for (const auto& [time, change] : changes) {
            need.add(change.need, 1);
            if (change.presence != nullptr) presence = *change.presence;
            peak = std::max(peak, need.largest());
            if (need.largest() <= presence.staying + std::max(replay_.slack(asset, peak), presence.slack)) continue;
            violations_.push_back(
                {7, fmt::format("convoys that wait aboard at '{}' in period {} need {:.12g} of '{}', but {:.12g} stay",
                                problem_.nodes[node].id, time, need.largest(), problem_.assets[asset].id,
                                presence.staying)});
        }
    }

    void report(int rule, const Trip& trip, const std::string& fault) {
        const std::string owner =
            trip.convoy ? fmt::format(" with convoy '{}'", problem_.components[*trip.convoy].id) : "";
        violations_.push_back(
            {rule, fmt::format("the vehicles of '{}'{} on '{}' from period {} to {} {}", problem_.assets[trip.asset].id,
                               owner, problem_.arcs[trip.arc].id, trip.depart, trip.arrive, fault)});
    }

    const Replay& replay_;
    const Problem& problem_;
    Violations& violations_;
    std::map<Trip, Fill> fills_;
    std::map<std::pair<AssetId, NodeId>, std::map<Period, WaitChange>> waits_;
};

}  // namespace

void check_loads(const Replay& replay, const std::vector<Presence>& presences, Violations& violations) {
    LoadCheck check(replay, violations);
    check.check_trips();
    check.check_waits(presences);
}

}  // namespace muster::replay
