#include <fmt/format.h>

#include <cmath>

#include "muster/plan/check/rules.hpp"

namespace muster::replay {
namespace {

/// Keeps a quotient that is whole in decimals, such as 2.1 / 0.7, from being rounded up.
constexpr double ceiling_tolerance = 1e-9;

// Times are doubles here: a slow asset on a long arc can take more periods than an int holds.
double empty_time(const Problem& problem, const Arc& arc, AssetId asset) {
    if (const auto& time = arc.access[asset].time) return *time;
    return std::ceil(arc.length / problem.assets[asset].speed * (1 - ceiling_tolerance));
}

double loaded_time(const Problem& problem, const Arc& arc, AssetId asset) {
    double time = empty_time(problem, arc, asset);
    if (handles_loads(problem.nodes[arc.from])) time += problem.assets[asset].load_time;
    if (handles_loads(problem.nodes[arc.to])) time += problem.assets[asset].unload_time;
    return std::max(time, 1.0);
}

double duration(Period depart, Period arrive) { return static_cast<double>(arrive) - depart; }

/// Rule 1, equations (2) and (3).
void check_draws(const Replay& replay, Violations& violations) {
    const Problem& problem = replay.problem;
    for (const Draw& draw : replay.draws) {
        const Asset& asset = problem.assets[draw.asset];
        if (draw.time < asset.ready || draw.time >= problem.horizon)
            violations.push_back({1, fmt::format("'{}' is drawn in period {}, but can be drawn only from {} to {}",
                                                 asset.id, draw.time, asset.ready, problem.horizon - 1)});
    }
    const auto drawn = vehicles_drawn(replay);
    for (const AssetId id : problem.assets.ids()) {
        const Asset& asset = problem.assets[id];
        if (drawn[id] > asset.count + replay.slack(id, asset.count))
            violations.push_back(
                {1, fmt::format("{:.12g} of '{}' are drawn from a pool of {:.12g}", drawn[id], asset.id, asset.count)});
    }
}

/// Rules 1 and 2.
void check_run(const Problem& problem, const Run& run, Violations& violations) {
    const Arc& arc = problem.arcs[run.arc];
    const Asset& asset = problem.assets[run.asset];
    const auto report = [&](int rule, const std::string& fault) {
        violations.push_back(
            {rule, fmt::format("the {} run of '{}' on '{}' from period {} to {} {}", run.loaded ? "loaded" : "empty",
                               asset.id, arc.id, run.depart, run.arrive, fault)});
    };
    if (run.depart < 0 || run.arrive >= problem.horizon)
        report(1, fmt::format("lies outside periods 0 to {}", problem.horizon - 1));
    if (arc.is_closed_in(run.depart)) report(1, "starts while the arc is closed");
    if (!arc.access[run.asset].open) {
        report(1, arc.mode == asset.mode ? "uses an arc that is closed to it" : "uses an arc of another mode");
    } else if (run.loaded) {
        if (!keeps_pace(problem, arc, run.asset, run.depart, run.arrive))
            report(2, fmt::format("must take its loaded time, {}, or that of a slower asset on the arc",
                                  loaded_time(problem, arc, run.asset)));
    } else if (duration(run.depart, run.arrive) != empty_time(problem, arc, run.asset)) {
        report(2, fmt::format("must take its empty time, {}", empty_time(problem, arc, run.asset)));
    }
}

/// Rule 3, equations (4) and (24).
void check_conservation(const Problem& problem, const Presence& presence, Violations& violations) {
    const Node& node = problem.nodes[presence.node];
    const std::string& asset = problem.assets[presence.asset].id;
    if (presence.missing > 0)
        violations.push_back({3, fmt::format("{:.12g} more of '{}' leave '{}' in period {} than are there",
                                             presence.missing, asset, node.id, presence.time)});
    if (node.kind == NodeKind::junction && presence.staying > presence.slack)
        violations.push_back({3, fmt::format("{:.12g} of '{}' stay at the junction '{}' in period {}", presence.staying,
                                             asset, node.id, presence.time)});
}

/// Rule 4, equations (5) and (6).
void check_capacity(const Replay& replay, const CapacityUse& use, Violations& violations) {
    if (use.used <= use.limit || use.used <= use.limit + replay.slack(use.group, use.limit)) return;
    const Problem& problem = replay.problem;
    violations.push_back(
        {4, fmt::format("{} '{}' takes {:.12g} of '{}' in period {}, but its capacity is {:.12g}",
                        use.node ? "node" : "arc", use.node ? problem.nodes[*use.node].id : problem.arcs[use.arc].id,
                        use.used, problem.groups[use.group], use.time, use.limit)});
}

}  // namespace

bool keeps_pace(const Problem& problem, const Arc& arc, AssetId asset, Period depart, Period arrive) {
    const double time = duration(depart, arrive);
    if (!arc.access[asset].open) return false;
    const double own_time = loaded_time(problem, arc, asset);
    if (time <= own_time) return time == own_time;
    for (const AssetId other : problem.assets.ids())
        if (arc.access[other].open && loaded_time(problem, arc, other) == time) return true;
    return false;
}

void check_vehicles(const Replay& replay, const std::vector<Presence>& presences, Violations& violations) {
    check_draws(replay, violations);
    for (const Run& run : replay.runs) check_run(replay.problem, run, violations);
    for (const Presence& presence : presences) check_conservation(replay.problem, presence, violations);
    for (const CapacityUse& use : capacity_uses(replay, presences)) check_capacity(replay, use, violations);
}

}  // namespace muster::replay
