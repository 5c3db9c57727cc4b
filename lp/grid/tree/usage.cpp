#include "muster/lp/grid/tree/usage.hpp"

#include <algorithm>
#include <map>

namespace muster::grid {
namespace {

/// PDHG leaves such crumbs everywhere.
constexpr double least_flow = 0.005;

MoveUse use_of(int move, const std::map<Period, double>& starts) {
    MoveUse use{move};
    for (const auto& [period, flow] : starts) use.flow += flow;
    double before = 0;
    for (const auto& [period, flow] : starts) {
        if (2 * before < use.flow) use.median = period;
        before += flow;
    }
    return use;
}

/// A depth-first search, since the largest flow may lead round in a circle.
bool follow_flows(const Journey& journey, const std::vector<MoveUse>& uses, int station, std::vector<bool>& seen,
                  std::vector<MoveUse>& route) {
    if (station == journey.destination) return true;
    for (std::size_t k = 0; k < uses.size(); ++k) {
        const Move& move = journey.moves[uses[k].move];
        const auto leaves_head = [&](const MoveUse& use) { return journey.moves[use.move].from == move.to; };
        if (move.from != station || seen[k] || (journey.is_stop(move.to) && std::ranges::any_of(route, leaves_head)))
            continue;
        seen[k] = true;
        route.push_back(uses[k]);
        if (follow_flows(journey, uses, move.to, seen, route)) return true;
        route.pop_back();
    }
    return false;
}

}  // namespace

MoveUses uses_of(const GridBound& grid) {
    const Program& program = *grid.program();
    MoveUses uses(grid.region().journeys.size());
    for (int convoy = 0; convoy < std::ssize(uses); ++convoy) {
        std::map<int, std::map<Period, double>> starts;
        for (const auto& [timed, flow] : program.flows(convoy)) {
            if (flow > 0) starts[timed.second][timed.first] = flow;
        }
        for (const auto& [move, flows] : starts) {
            if (const MoveUse use = use_of(move, flows); use.flow > least_flow) uses[convoy].push_back(use);
        }
        std::ranges::stable_sort(uses[convoy], std::greater{}, &MoveUse::flow);
    }
    return uses;
}

std::optional<Timetable> rounded_timetable(const GridBound& grid, const MoveUses& uses) {
    Timetable timetable;
    for (std::size_t convoy = 0; convoy < uses.size(); ++convoy) {
        const Journey& journey = grid.region().journeys[convoy];
        std::vector<bool> seen(uses[convoy].size());
        std::vector<MoveUse> route;
        if (!follow_flows(journey, uses[convoy], 0, seen, route)) return std::nullopt;
        std::vector<Step>& steps = timetable.emplace_back();
        Period ready = 0;
        for (const MoveUse& use : route) {
            const Move& move = journey.moves[use.move];
            const Period start = std::max(ready, use.median);
            append_steps(grid.base()->network, move, start, steps);
            ready = start + move.time;
        }
    }
    return timetable;
}

}  // namespace muster::grid
