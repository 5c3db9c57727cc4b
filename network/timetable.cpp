#include "muster/network/timetable.hpp"

#include <algorithm>
#include <map>
#include <string_view>

namespace muster {

Timetable timetable_of(const Problem& problem, const Schedule& schedule) {
    std::map<std::string_view, ArcId> arcs;
    for (const ArcId id : problem.arcs.ids()) arcs[problem.arcs[id].id] = id;
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : schedule.journeys) journeys[journey.component] = &journey;
    Timetable timetable(problem.components.size());
    for (const ComponentId id : problem.components.ids()) {
        const Journey* journey = journeys.at(problem.components[id].id);
        std::vector<Step>& steps = timetable[id];
        for (const Move& move : journey->moves) {
            steps.push_back({arcs.at(move.arc), move.depart, move.arrive - move.depart});
            const NodeId head = problem.arcs[steps.back().arc].to;
            if (problem.nodes[head].kind != NodeKind::transfer) continue;
            const auto first_visit =
                std::ranges::find_if(steps, [&](const Step& step) { return problem.arcs[step.arc].to == head; });
            steps.erase(first_visit + 1, steps.end());
        }
    }
    return timetable;
}

}  // namespace muster
