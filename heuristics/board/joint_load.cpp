#include "muster/heuristics/board/joint_load.hpp"

#include <algorithm>

#include "muster/network/packing.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {

JointLoad::JointLoad(const Board& board, ServiceId service, int fleet, std::span<const ComponentId> convoys) {
    const Catalog& catalog = board.catalog();
    for (const ComponentId convoy : convoys) {
        const Ride& ride = board.trip(convoy)[board.position(convoy, service)];
        const LoadingSet& set = *catalog.legs[ride.leg].set;
        const std::size_t k = set.position(fleet);
        const std::size_t before = units.size();
        for (const Table<AssetId, Stowage>& item : catalog.transport().stowage[convoy])
            stowage.push_back(item[catalog.fleets[fleet].leader]);
        units.resize(stowage.size());
        if (k == set.fleets.size()) continue;
        std::ranges::copy(ride.mix.units(set, k), &units[before]);
        if (!catalog.problem().variant.packed_vehicles) continue;
        for (const Bin& bin : set.loadings[ride.mix.one].bins[k]) {
            std::vector<double>& own = apart.emplace_back(Bin{bin.count, std::vector<double>(before)}).units;
            own.insert(own.end(), bin.units.begin(), bin.units.end());
        }
    }
    for (Bin& bin : apart) bin.units.resize(units.size());
    board.add_steps(150 * std::ssize(convoys));
}

std::vector<Bin> JointLoad::packed() const {
    std::vector<Bin> bins = pack(stowage, units);
    return !apart.empty() && vehicles_of(apart) <= vehicles_of(bins) ? apart : bins;
}

Haul haul_of(const Board& board, ServiceId service, int fleet) {
    const Catalog& catalog = board.catalog();
    const Variant& variant = catalog.problem().variant;
    const std::vector<ComponentId>& riders = board[service].riders;
    Haul haul{fleet};
    for (const ComponentId rider : riders) {
        const Ride& ride = board.trip(rider)[board.position(rider, service)];
        const LoadingSet& set = *catalog.legs[ride.leg].set;
        const std::size_t k = set.position(fleet);
        if (k == set.fleets.size()) continue;
        const Usage load = ride.mix.load(set, k);
        for (int d = 0; d < dimensions; ++d) haul.load[d] += load[d];
        haul.vehicles += ride.mix.vehicles(set, k);
    }
    board.add_steps(15 * std::ssize(riders));
    if (haul.vehicles < tolerance::data) haul.vehicles = 0;
    if (!catalog.fleets[fleet].shared || riders.size() < 2 || haul.vehicles == 0) return haul;
    double need = std::ranges::max(haul.load);
    if (variant.whole_vehicles) need = std::max(whole_vehicles_for(need), variant.packed_vehicles ? 1.0 : 0.0);
    // What fits one vehicle in sum is packed as it is.
    if (variant.packed_vehicles && need > 1 && need < haul.vehicles) {
        const JointLoad load(board, service, fleet, riders);
        need = vehicles_of(load.packed());
        board.add_steps(static_cast<std::int64_t>(20 * need) * std::ssize(load.units));
    }
    haul.vehicles = std::min(haul.vehicles, need);
    return haul;
}

}  // namespace muster::lns
