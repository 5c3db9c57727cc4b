#include "muster/network/timetable.hpp"

#include <algorithm>
#include <map>
#include <string_view>

namespace muster {

Timetable timetable_of(const Problem& problem, const Schedule& schedule) {
    std::map<std::string_view, ArcId> arcs;
    for (const ArcId id : problem.arcs.ids()) arcs[problem.arcs[id].id] = id;
    Timetable timetable(problem.components.size());
    for (const ComponentId id : problem.components.ids()) {
        const auto journey = std::ranges::find(schedule.journeys, problem.components[id].id, &Journey::component);
        for (const Move& move : journey->moves) {
            timetable[id].push_back({arcs.at(move.arc), move.depart, move.arrive - move.depart});
        }
    }
    return timetable;
}

}  // namespace muster
