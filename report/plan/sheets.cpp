#include "muster/report/plan/sheets.hpp"

#include <fmt/format.h>

#include <map>
#include <tuple>

#include "muster/instances/keywords.hpp"
#include "muster/plan/check/traffic.hpp"
#include "muster/plan/itinerary.hpp"
#include "muster/plan/words.hpp"
#include "muster/report/dates.hpp"
#include "muster/report/plan/trips.hpp"

namespace muster::report {
namespace {

constexpr std::size_t slack_limits_shown = 5;

/// The highest use of one pool or capacity.
struct Peak {
    std::string kind, place, vehicles;
    Cell period;
    double used = 0, limit = 0;

    [[nodiscard]] bool binds() const { return used >= limit - replay::tolerance * std::max(1.0, limit); }
};

std::vector<Peak> peaks_of(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    std::vector<Peak> peaks;
    const auto drawn = vehicles_drawn(replay);
    for (const AssetId id : problem.assets.ids()) {
        const Asset& asset = problem.assets[id];
        if (asset.count < infinity)
            peaks.push_back({"pool", problem.nodes[asset.location].id, asset.id, {}, drawn[id], asset.count});
    }
    std::map<std::tuple<std::optional<NodeId>, ArcId, GroupId>, replay::CapacityUse> highest;
    for (const replay::CapacityUse& use : capacity_uses(replay, presences(replay))) {
        replay::CapacityUse& peak = highest.try_emplace({use.node, use.arc, use.group}, use).first->second;
        if (use.used > peak.used + replay::tolerance) peak = use;
    }
    for (const auto& [key, use] : highest)
        peaks.push_back({std::string(use.node ? keyword(problem.nodes[*use.node].kind) : "arc"),
                         use.node ? problem.nodes[*use.node].id : problem.arcs[use.arc].id, problem.groups[use.group],
                         use.time, use.used, use.limit});
    return peaks;
}

}  // namespace

Sheet list_convoys(const replay::Replay& replay, Objective objective) {
    const Problem& problem = replay.problem;
    const bool drops = std::ranges::count(replay.dropped, 1) > 0;
    Sheet sheet{{"Convoy", "Unit", "From", "To", "Depart", "Arrive", "Due"}};
    if (objective != Objective::cost) sheet.header.emplace_back("Delay");
    if (drops) sheet.header.emplace_back("Left behind for");
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        const auto& moves = replay.moves[id];
        std::vector<Cell>& row = sheet.rows.emplace_back(std::vector<Cell>{
            component.id, component.unit, problem.nodes[component.origin].id, problem.nodes[component.destination].id,
            moves.empty() ? Cell() : moves.front().depart, moves.empty() ? Cell() : moves.back().arrive,
            objective == Objective::lateness ? component.earliest_arrival : component.latest_arrival});
        if (objective != Objective::cost) {
            const Period delay = moves.empty() ? 0 : delay_of(component, objective, moves.back().arrive);
            row.emplace_back(delay, length_words(problem.clock, delay));
        }
        if (drops) row.push_back(replay.dropped[id] != 0 ? component.drop_cost.value_or(0) : Cell());
    }
    return sheet;
}

Sheet list_shared_trips(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    Sheet sheet{{"Vehicles", "From", "To", "Depart", "Arrive", "Convoys"}};
    for (const Trip& trip : trips_of(replay)) {
        const Arc& arc = problem.arcs[trip.arc];
        if (trip.convoys.size() > 1)
            sheet.rows.push_back({trip.vehicles, problem.nodes[arc.from].id, problem.nodes[arc.to].id, trip.depart,
                                  trip.arrive, convoy_names(problem, trip.convoys)});
    }
    return sheet;
}

Sheet list_legs(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    Sheet sheet{{"Convoy", "From", "To", "Via", "Mode", "Depart", "Arrive", "Vehicles"}};
    for (const ComponentId id : problem.components.ids())
        for (const replay::Leg& leg : legs_of(replay, id))
            sheet.rows.push_back({problem.components[id].id, problem.nodes[leg.from].id, problem.nodes[leg.to].id,
                                  describe_way(problem, leg), std::string(keyword(leg.mode)), leg.depart, leg.arrive,
                                  describe_vehicles(replay, id, leg.moves.front())});
    return sheet;
}

Sheet list_loads(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    Sheet sheet{{"Convoy", "From", "To", "Depart", "Item", "Asset", "Quantity", "Weight"}};
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        for (const replay::Leg& leg : legs_of(replay, id))
            for (const replay::Load& load : leg.moves.front().loads)
                sheet.rows.push_back({component.id, problem.nodes[leg.from].id, problem.nodes[leg.to].id, leg.depart,
                                      component.items[load.item].name, problem.assets[load.asset].id, load.quantity,
                                      weight_of(problem, component, load)});
    }
    return sheet;
}

Sheet list_costs(const replay::Replay& replay) {
    const Problem& problem = replay.problem;
    const auto drawn = vehicles_drawn(replay);
    const auto costs = costs_by_asset(replay);
    Sheet sheet{{"Asset", "Source", "Location", "Drawn", "Fixed", "Loaded runs", "Empty runs", "Total"}};
    for (const AssetId id : problem.assets.ids()) {
        const Asset& asset = problem.assets[id];
        if (drawn[id] > replay::tolerance)
            sheet.rows.push_back({asset.id, asset.source, problem.nodes[asset.location].id, drawn[id], costs[id].fixed,
                                  costs[id].loaded, costs[id].empty, costs[id].total()});
    }
    return sheet;
}

Sheet list_incumbents(const Plan& plan) {
    Sheet sheet{{"Incumbent found by", "Cost", "Seconds", "Tree nodes"}};
    for (const Plan::Incumbent& incumbent : plan.incumbents)
        sheet.rows.push_back(
            {incumbent.source, incumbent.objective, incumbent.seconds, static_cast<double>(incumbent.nodes)});
    return sheet;
}

Limits list_limits(const replay::Replay& replay) {
    const std::vector<Peak> peaks = peaks_of(replay);
    std::multimap<double, const Peak*, std::greater<>> fullest_first;
    for (const Peak& peak : peaks)
        if (peak.used > replay::tolerance) fullest_first.emplace(peak.used / peak.limit, &peak);
    Limits limits{{{"Limit", "Where", "On", "Peak", "Capacity", "First in period", "Used", "Binds"}}};
    std::size_t slack_limits = 0;
    for (const auto& [share, peak] : fullest_first) {
        if (peak->binds())
            ++limits.binding;
        else if (++slack_limits > slack_limits_shown)
            continue;
        limits.sheet.rows.push_back({peak->kind, peak->place, peak->vehicles, peak->used, peak->limit, peak->period,
                                     Cell(share, fmt::format("{:.1f}%", 100 * share)), peak->binds() ? "yes" : "no"});
    }
    return limits;
}

}  // namespace muster::report
