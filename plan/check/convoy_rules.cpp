#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <map>
#include <utility>

#include "muster/plan/check/rules.hpp"

namespace muster::replay {
namespace {

class ConvoyCheck {
public:
    ConvoyCheck(const Problem& problem, const Component& component, Violations& violations)
        : problem_(problem), component_(component), violations_(violations) {}

    void run_dropped(const std::vector<Move>& moves) {
        if (!component_.drop_cost) report(6, "is dropped, which needs a drop_cost and the objective `cost`");
        if (!moves.empty()) report(6, "is dropped, but moves");
    }

    void run(const std::vector<Move>& moves, bool may_go_on) {
        if (moves.empty() && !may_go_on) report(6, "does not move");
        if (moves.empty()) return;
        check_start(moves.front());
        if (!may_go_on) check_end(moves.back());
        for (const Move& move : moves) {
            check_unity(move);
            check_arc(move);
        }
        for (std::size_t i = 1; i < moves.size(); ++i) check_connection(moves[i - 1], moves[i]);
    }

private:
    /// Rule 5, equations (20) and (21).
    void check_unity(const Move& move) {
        const Arc& arc = problem_.arcs[move.arc];
        std::vector<double> aboard(component_.items.size());
        std::optional<AssetId> off_pace;
        for (const Load& load : move.loads) {
            aboard[load.item] += load.quantity;
            if (load.quantity > 0 && !keeps_pace(problem_, arc, load.asset, move.depart, move.arrive))
                off_pace = load.asset;
        }
        if (off_pace)
            report(5, fmt::format("takes '{}' from period {} to {}, which '{}' cannot do", arc.id, move.depart,
                                  move.arrive, problem_.assets[*off_pace].id));
        else if (move.arrive <= move.depart)
            report(5, fmt::format("takes no time on '{}'", arc.id));
        for (std::size_t i = 0; i < aboard.size(); ++i) {
            const Item& item = component_.items[i];
            if (std::abs(aboard[i] - item.quantity) > quantity_slack(item))
                report(5, fmt::format("starts on '{}' in period {} with {:.12g} of its {:.12g} '{}'", arc.id,
                                      move.depart, aboard[i], item.quantity, item.name));
        }
    }

    /// The arcs that rules 5 and 6 forbid.
    void check_arc(const Move& move) {
        const Arc& arc = problem_.arcs[move.arc];
        for (const std::string& name : arc.closed_to_items)
            if (std::ranges::find(component_.items, name, &Item::name) != component_.items.end())
                report(5, fmt::format("uses '{}', which is closed to '{}'", arc.id, name));
        if (arc.to == component_.origin) report(6, fmt::format("re-enters its origin by '{}'", arc.id));
        if (arc.from == component_.destination) report(6, fmt::format("leaves its destination by '{}'", arc.id));
    }

    /// Rule 6, equations (13) to (16).
    void check_start(const Move& first) {
        const NodeId start = problem_.arcs[first.arc].from;
        if (start != component_.origin)
            report(6, fmt::format("starts at '{}', not at its origin '{}'", name(start), name(component_.origin)));
        if (first.depart < component_.earliest_departure)
            report(6, fmt::format("leaves in period {}, before its earliest departure, {}", first.depart,
                                  component_.earliest_departure));
    }

    void check_end(const Move& last) {
        const NodeId end = problem_.arcs[last.arc].to;
        if (end != component_.destination)
            report(6,
                   fmt::format("ends at '{}', not at its destination '{}'", name(end), name(component_.destination)));
        if (last.arrive < component_.earliest_arrival || last.arrive > component_.latest_arrival)
            report(6, fmt::format("arrives in period {}, outside its window of {} to {}", last.arrive,
                                  component_.earliest_arrival, component_.latest_arrival));
    }

    /// Rule 7, equations (17) to (19).
    void check_connection(const Move& in, const Move& out) {
        const NodeId node = problem_.arcs[in.arc].to;
        const NodeId next = problem_.arcs[out.arc].from;
        if (next != node)
            return report(6, fmt::format("arrives at '{}' but goes on from '{}'", name(node), name(next)));
        if (out.depart < in.arrive)
            report(6,
                   fmt::format("leaves '{}' in period {}, before it arrives in {}", name(node), out.depart, in.arrive));
        if (out.depart > in.arrive && problem_.nodes[node].kind == NodeKind::junction)
            report(7,
                   fmt::format("waits at the junction '{}' from period {} to {}", name(node), in.arrive, out.depart));
        if (!is_stop(problem_, component_, node)) check_same_loads(in, out, node);
    }

    void check_same_loads(const Move& in, const Move& out, NodeId node) {
        std::map<std::pair<std::size_t, AssetId>, std::pair<double, double>> amounts;
        for (const Load& load : in.loads) amounts[{load.item, load.asset}].first += load.quantity;
        for (const Load& load : out.loads) amounts[{load.item, load.asset}].second += load.quantity;
        for (const auto& [key, amount] : amounts) {
            const Item& item = component_.items[key.first];
            if (std::abs(amount.first - amount.second) > quantity_slack(item))
                report(7,
                       fmt::format("cannot reload at '{}', but its '{}' on '{}' go from {:.12g} to {:.12g}", name(node),
                                   item.name, problem_.assets[key.second].id, amount.first, amount.second));
        }
    }

    /// Not one unit may go astray, however many there are.
    static double quantity_slack(const Item& item) { return std::min(tolerance * item.quantity, 0.5); }

    [[nodiscard]] const std::string& name(NodeId node) const { return problem_.nodes[node].id; }

    void report(int rule, const std::string& fault) {
        violations_.push_back({rule, fmt::format("component '{}' {}", component_.id, fault)});
    }

    const Problem& problem_;
    const Component& component_;
    Violations& violations_;
};

/// Whether only the past is replayed, and the convoy has not reached its destination in it.
bool may_go_on(const Replay& replay, ComponentId id) {
    const auto& moves = replay.moves[id];
    return replay.now &&
           (moves.empty() || replay.problem.arcs[moves.back().arc].to != replay.problem.components[id].destination);
}

/// Rule 6, equation (22). It lapses with a component that is dropped.
void check_precedence(const Replay& replay, const Precedence& precedence, Violations& violations) {
    const auto& first = replay.moves[precedence.first];
    const auto& then = replay.moves[precedence.then];
    if (first.empty() || then.empty() || may_go_on(replay, precedence.first) || may_go_on(replay, precedence.then))
        return;
    const std::int64_t lag = std::int64_t{then.back().arrive} - first.back().arrive;
    const bool early = lag < precedence.min_lag;
    const bool late = precedence.max_lag && lag > *precedence.max_lag;
    if (!early && !late) return;
    const auto& components = replay.problem.components;
    violations.push_back(
        {6, fmt::format("component '{}' arrives in period {} and '{}' in {}, but the lag must be {} {}",
                        components[precedence.first].id, first.back().arrive, components[precedence.then].id,
                        then.back().arrive, early ? "at least" : "at most",
                        early ? precedence.min_lag : *precedence.max_lag)});
}

}  // namespace

void check_convoys(const Replay& replay, Violations& violations) {
    const Problem& problem = replay.problem;
    for (const ComponentId id : problem.components.ids()) {
        ConvoyCheck check(problem, problem.components[id], violations);
        if (replay.dropped[id] != 0) {
            check.run_dropped(replay.moves[id]);
        } else {
            check.run(replay.moves[id], may_go_on(replay, id));
        }
    }
    for (const Precedence& precedence : problem.precedence) check_precedence(replay, precedence, violations);
}

}  // namespace muster::replay
