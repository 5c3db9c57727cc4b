#include "muster/report/plan/trips.hpp"

#include "muster/plan/words.hpp"

namespace muster::report {

Riders::Riders(const replay::Replay& replay) : problem_(replay.problem) {
    for (const ComponentId id : problem_.components.ids())
        for (const replay::Move& move : replay.moves[id])
            for (const replay::Load& load : move.loads)
                if (load.quantity > 0) aboard_[{load.asset, move.arc, move.depart, move.arrive}].insert(id);
}

std::set<ComponentId> Riders::of(const replay::Run& run) const {
    if (!problem_.assets[run.asset].shared) return run.convoy ? std::set{*run.convoy} : std::set<ComponentId>{};
    const auto found = aboard_.find({run.asset, run.arc, run.depart, run.arrive});
    return run.loaded && found != aboard_.end() ? found->second : std::set<ComponentId>{};
}

std::vector<Trip> trips_of(const replay::Replay& replay) {
    const Riders riders(replay);
    std::map<std::tuple<Period, Period, ArcId, std::set<ComponentId>>, std::map<AssetId, double>> counts;
    for (const replay::Run& run : replay.runs)
        if (run.count > replay::tolerance)
            counts[{run.depart, run.arrive, run.arc, riders.of(run)}][run.asset] += run.count;
    std::vector<Trip> trips;
    for (const auto& [key, assets] : counts) {
        const auto& [depart, arrive, arc, convoys] = key;
        std::string vehicles;
        for (const auto& [asset, count] : assets)
            vehicles += (vehicles.empty() ? "" : ", ") + readable(count) + ' ' + replay.problem.assets[asset].id;
        trips.push_back({depart, arrive, arc, convoys, vehicles});
    }
    return trips;
}

}  // namespace muster::report
