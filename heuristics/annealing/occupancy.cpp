#include "muster/heuristics/annealing/occupancy.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace muster::annealing {

namespace {

/// The periods that a fleet's empty vehicles need to reach another node.
Period time_to_leave(const Catalog& catalog, int fleet, NodeId node) {
    Period least = catalog.problem().horizon;
    for (const ArcId arc : catalog.transport().out[node]) {
        const Passage& passage = catalog.transport().passages[arc][catalog.fleets[fleet].leader];
        if (passage.open) least = std::min(least, passage.empty_time);
    }
    return least;
}

}  // namespace

Occupancy::Occupancy(const Catalog& catalog, bool just_in_time)
    : catalog_(catalog), weight_of_leaving_(just_in_time ? 2 : 1), uses_(catalog.paths * catalog.fleets.size()) {
    const Problem& problem = catalog.problem();
    std::map<const double*, std::size_t> first_cells;
    std::vector<char> seen(uses_.size());
    for (const LegId id : catalog.legs.ids()) {
        for (const int fleet : catalog.legs[id].set->fleets) {
            const std::size_t index = catalog.legs[id].path * catalog.fleets.size() + fleet;
            if (std::exchange(seen[index], 1) != 0) continue;
            const auto meet = [&](const Table<GroupId, double>& capacity, Period offset, bool leaves, bool server) {
                const double& limit = capacity[problem.assets[catalog.fleets[fleet].leader].group];
                if (limit == infinity) return;
                const std::size_t first =
                    first_cells.emplace(&limit, first_cells.size() * problem.horizon).first->second;
                uses_[index].push_back({first, offset, limit, leaves, server});
            };
            Period offset = 0;
            for (const auto& [arc_id, time] : catalog.network().legs[id].strides) {
                const Arc& arc = problem.arcs[arc_id];
                if (catalog.transport().is_server(arc.from)) meet(problem.nodes[arc.from].capacity, offset, true, true);
                meet(arc.capacity, offset, false, false);
                offset += time;
                if (problem.nodes[arc.to].kind != NodeKind::parking)
                    meet(problem.nodes[arc.to].capacity, offset, false, catalog.transport().is_server(arc.to));
            }
            if (!uses_[index].empty() && uses_[index].back().offset == offset && uses_[index].back().server) {
                uses_[index].back().trapped_from =
                    problem.horizon - time_to_leave(catalog, fleet, catalog.places[catalog.legs[id].head]);
            }
        }
    }
    cells_.resize(first_cells.size() * problem.horizon);
}

double Occupancy::excess(const Use& use, const Cell& cell) const {
    constexpr double rounding = 1e-9;
    // Equation (5) counts a vehicle as it arrives, and again as it leaves or stays.
    const double used = use.server
                            ? cell.trapped + std::max({2 * cell.in, cell.in + cell.out, weight_of_leaving_ * cell.out})
                            : cell.in;
    return used > use.limit + rounding ? used - use.limit : 0;
}

double Occupancy::add(const Job& job, double sign) {
    const LegOption& leg = catalog_.legs[job.leg];
    if (job.start + leg.time >= catalog_.problem().horizon) return 0;
    double rise = 0;
    for (std::size_t k = 0; k < leg.costs.size(); ++k) {
        const double vehicles = sign * job.vehicles(*leg.set, k);
        for (const Use& use : uses_[leg.path * catalog_.fleets.size() + leg.set->fleets[k]]) {
            const auto change = [&](Period time, double Cell::*part) {
                Cell& cell = cells_[use.first_cell + time];
                rise -= excess(use, cell);
                cell.*part += vehicles;
                rise += excess(use, cell);
            };
            const Period time = job.start + use.offset;
            change(time, use.leaves ? &Cell::out : &Cell::in);
            for (Period later = time + 1; time >= use.trapped_from && later < catalog_.problem().horizon; ++later)
                change(later, &Cell::trapped);
        }
    }
    return rise;
}

}  // namespace muster::annealing
