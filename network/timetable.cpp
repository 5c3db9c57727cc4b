#include "muster/network/timetable.hpp"

#include <algorithm>
#include <map>
#include <string_view>
#include <utility>

namespace muster {

void append_step(const Problem& problem, const Step& step, std::vector<Step>& steps) {
    steps.push_back(step);
    const NodeId head = problem.arcs[step.arc].to;
    if (problem.nodes[head].kind != NodeKind::transfer) return;
    const auto first_visit =
        std::ranges::find_if(steps, [&](const Step& each) { return problem.arcs[each.arc].to == head; });
    steps.erase(first_visit + 1, steps.end());
}

Timetable timetable_of(const Problem& problem, const Schedule& schedule) {
    std::map<std::string_view, ArcId> arcs;
    for (const ArcId id : problem.arcs.ids()) arcs[problem.arcs[id].id] = id;
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : schedule.journeys) journeys[journey.component] = &journey;
    Timetable timetable(problem.components.size());
    for (const ComponentId id : problem.components.ids()) {
        const Journey* journey = journeys.at(problem.components[id].id);
        for (const Move& move : journey->moves)
            append_step(problem, {arcs.at(move.arc), move.depart, move.arrive - move.depart}, timetable[id]);
    }
    return timetable;
}

std::optional<Timetable> without_loops(const Problem& problem, Timetable timetable) {
    bool changed = false;
    for (const ComponentId id : timetable.ids()) {
        const auto is_stop = [&](NodeId node) {
            return node == problem.components[id].origin || problem.nodes[node].kind == NodeKind::transfer;
        };
        std::vector<Step> kept;
        for (const Step& step : std::exchange(timetable[id], {})) {
            kept.push_back(step);
            const NodeId head = problem.arcs[step.arc].to;
            auto left = kept.end();
            while (--left != kept.begin() && problem.arcs[left->arc].from != head &&
                   (is_stop(head) || !is_stop(problem.arcs[left->arc].from))) {
            }
            if (problem.arcs[left->arc].from != head) continue;
            const Period saved = step.depart + step.pace - left->depart;
            kept.erase(left, kept.end());
            for (auto earlier = kept.rbegin(); earlier != kept.rend() && !is_stop(problem.arcs[earlier->arc].to);
                 ++earlier)
                earlier->depart += saved;
            changed = true;
        }
        timetable[id] = std::move(kept);
    }
    return changed ? std::optional(std::move(timetable)) : std::nullopt;
}

}  // namespace muster
