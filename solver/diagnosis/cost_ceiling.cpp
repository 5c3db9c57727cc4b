#include "muster/solver/diagnosis/cost_ceiling.hpp"

#include <algorithm>

#include "muster/lp/dpm/setting.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {

double cost_ceiling(const Transport& transport) {
    const Problem& problem = transport.problem;
    const dpm::Setting useful(transport, {});
    double ceiling = 0;
    for (const AssetId id : problem.assets.ids()) {
        // A circle of runs that take no time can be left out of a plan, so in one period each is made at most once.
        double timed = 0, instant = 0;
        for (const Table<AssetId, Passage>& arc : transport.passages) {
            const Passage& passage = arc[id];
            if (!passage.open) continue;
            timed = std::max({timed, passage.loaded_cost / passage.loaded_time,
                              passage.empty_cost / std::max(passage.empty_time, 1)});
            if (passage.empty_time == 0) instant += passage.empty_cost;
        }
        const double each = problem.assets[id].fixed_cost + problem.horizon * (timed + instant);
        ceiling += each * (problem.assets[id].count < infinity ? problem.assets[id].count : useful.most(id));
    }
    // One unit of the LPs is far more than they can be off.
    return ceiling * (1 + tolerance::rounded_cost) + transport.cost_unit;
}

Problem with_low_ceiling(Problem problem) {
    for (const AssetId id : problem.assets.ids()) {
        Asset& asset = problem.assets[id];
        if (asset.count < infinity) continue;
        asset.fixed_cost = asset.loaded_cost = asset.empty_cost = 0;
        for (Arc& arc : problem.arcs) arc.access[id].loaded_cost = arc.access[id].empty_cost = std::nullopt;
    }
    return problem;
}

}  // namespace muster
