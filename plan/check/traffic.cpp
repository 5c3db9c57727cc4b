#include "muster/plan/check/traffic.hpp"

#include <map>
#include <tuple>

namespace muster::replay {
namespace {

/// Sums are long, so that a huge cycle of runs that take no time cannot round a missing vehicle away.
struct Flow {
    long double in = 0, out = 0;
    /// The largest draw, or run that takes time. Only those widen the tolerance: a cycle of runs that take no time
    /// balances at any size without a single real vehicle.
    double size = 0;
};

std::map<std::tuple<AssetId, NodeId, Period>, Flow> flows_of(const Replay& replay) {
    std::map<std::tuple<AssetId, NodeId, Period>, Flow> flows;
    for (const Draw& draw : replay.draws) {
        Flow& flow = flows[{draw.asset, replay.problem.assets[draw.asset].location, draw.time}];
        flow.in += draw.count;
        flow.size = std::max(flow.size, draw.count);
    }
    for (const Run& run : replay.runs) {
        const Arc& arc = replay.problem.arcs[run.arc];
        Flow& tail = flows[{run.asset, arc.from, run.depart}];
        Flow& head = flows[{run.asset, arc.to, run.arrive}];
        tail.out += run.count;
        head.in += run.count;
        if (run.arrive == run.depart) continue;
        tail.size = std::max(tail.size, run.count);
        head.size = std::max(head.size, run.count);
    }
    return flows;
}

struct GroupFlow {
    double arrivals = 0, departures = 0, change_in_staying = 0;
};

double taken(NodeKind kind, const GroupFlow& flow, double staying) {
    if (kind == NodeKind::parking) return staying;  // (6)
    if (kind == NodeKind::junction) return flow.arrivals;
    return flow.arrivals + flow.departures + staying;  // (5)
}

void add_node_uses(const Problem& problem, const std::vector<Presence>& presences, std::vector<CapacityUse>& uses) {
    std::map<std::tuple<NodeId, GroupId, Period>, GroupFlow> flows;
    const Presence* last = nullptr;
    for (const Presence& presence : presences) {
        const GroupId group = problem.assets[presence.asset].group;
        if (problem.nodes[presence.node].capacity[group] == infinity) continue;
        const bool continues = last != nullptr && last->asset == presence.asset && last->node == presence.node;
        GroupFlow& flow = flows[{presence.node, group, presence.time}];
        flow.arrivals += presence.arrivals;
        flow.departures += presence.departures;
        flow.change_in_staying += presence.staying - (continues ? last->staying : 0);
        last = &presence;
    }
    double staying = 0;
    for (const auto& [key, flow] : flows) {
        const auto [id, group, time] = key;
        if (uses.empty() || uses.back().node != id || uses.back().group != group) staying = 0;
        staying += flow.change_in_staying;
        const Node& node = problem.nodes[id];
        uses.push_back({id, {}, group, time, taken(node.kind, flow, staying), node.capacity[group]});
    }
}

void add_arc_uses(const Replay& replay, std::vector<CapacityUse>& uses) {
    const Problem& problem = replay.problem;
    std::map<std::tuple<ArcId, GroupId, Period>, double> starts;
    for (const Run& run : replay.runs) {
        const GroupId group = problem.assets[run.asset].group;
        if (problem.arcs[run.arc].capacity[group] < infinity) starts[{run.arc, group, run.depart}] += run.count;
    }
    for (const auto& [key, count] : starts) {
        const auto [arc, group, time] = key;
        uses.push_back({std::nullopt, arc, group, time, count, problem.arcs[arc].capacity[group]});
    }
}

}  // namespace

std::vector<Presence> presences(const Replay& replay) {
    std::vector<Presence> result;
    long double balance = 0;
    double size = 0;
    for (const auto& [key, flow] : flows_of(replay)) {
        const auto [asset, node, time] = key;
        if (result.empty() || result.back().asset != asset || result.back().node != node) balance = size = 0;
        size = std::max(size, flow.size);
        balance += flow.in - flow.out;
        const double missing = balance < -replay.slack(asset, size) ? static_cast<double>(-balance) : 0;
        // A shortfall is reported once. One within the tolerance is carried on, so that many cannot add up.
        if (missing > 0) balance = 0;
        result.push_back({asset, node, time, static_cast<double>(flow.in), static_cast<double>(flow.out),
                          std::max(0.0, static_cast<double>(balance)), missing, replay.slack(asset, size)});
    }
    return result;
}

std::vector<CapacityUse> capacity_uses(const Replay& replay, const std::vector<Presence>& presences) {
    std::vector<CapacityUse> uses;
    add_node_uses(replay.problem, presences, uses);
    add_arc_uses(replay, uses);
    return uses;
}

}  // namespace muster::replay
