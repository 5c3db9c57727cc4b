#include "muster/heuristics/board/plan_of.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "muster/heuristics/board/editor.hpp"
#include "muster/heuristics/board/joint_load.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// Whole units may not fit the vehicles that a haul gets from several pools. It then gets one more, so many times.
constexpr int most_enlargements = 12;

/// Numbers of a fleet's vehicles, by pool.
using Counts = std::vector<double>;

double total_of(const Counts& counts) { return std::accumulate(counts.begin(), counts.end(), 0.0); }

/// Takes up to so many, from one pool after the other.
Counts take(Counts& counts, double vehicles) {
    Counts taken(counts.size());
    for (std::size_t pool = 0; pool < counts.size(); ++pool) {
        taken[pool] = counts[pool] < vehicles + tolerance::data ? counts[pool] : vehicles;
        counts[pool] -= taken[pool];
        vehicles = std::max(0.0, vehicles - taken[pool]);
    }
    return taken;
}

/// Convoys on the same vehicles: all riders of a service if the fleet is shared, and otherwise one.
struct Party {
    ServiceId service;
    int fleet;
    std::vector<ComponentId> convoys;
    Counts vehicles;
    std::vector<std::vector<double>> units{};  ///< By pool, and then as in JointLoad.
    std::vector<std::vector<Bin>> bins{};      ///< By pool, if vehicles are packed.
};

/// Tells the pools of a board's vehicles apart, and spreads the loads over them.
class Stower {
public:
    explicit Stower(const Board& board) : board_(board), catalog_(board.catalog()) {
        std::vector<ServiceId> order;
        for (const ServiceId id : board.services().ids()) {
            if (board[id].segment != SegmentId()) order.push_back(id);
        }
        std::ranges::stable_sort(order, {}, [&](ServiceId id) { return board[id].start; });
        for (int fleet = 0; fleet < std::ssize(catalog_.fleets); ++fleet)
            on_links.emplace_back(board.links(fleet).size());
        for (const ServiceId id : order) {
            std::vector<int> fleets;
            for (const ComponentId rider : board[id].riders) {
                for (const int fleet : set_of(rider, id).fleets) {
                    if (std::ranges::count(fleets, fleet) == 0) add_parties(id, fleets.emplace_back(fleet));
                }
            }
        }
    }

    std::vector<Party> parties;
    std::vector<std::vector<Counts>> on_links;         ///< By fleet and link. Empty for those never drawn.
    std::vector<std::pair<ServiceId, int>> too_tight;  ///< The hauls whose whole units do not fit.

private:
    [[nodiscard]] const LoadingSet& set_of(ComponentId rider, ServiceId id) const {
        return *catalog_.legs[board_.trip(rider)[board_.position(rider, id)].leg].set;
    }

    /// The vehicles that come to a service. It also sends them on.
    Counts follow_links(ServiceId id, int fleet) {
        const std::size_t pools = catalog_.fleets[fleet].pools.size();
        Counts aboard(pools);
        for (const LinkId link : board_[id].in) {
            if (link.fleet != fleet) continue;
            Counts& counts = on_links[fleet][link.index];
            if (!board_[link].from.is_service()) {
                counts.assign(pools, 0);
                counts[board_[link].from.place - catalog_.fleets[fleet].place_of_pool(0)] = board_[link].count;
            }
            std::ranges::transform(aboard, counts, aboard.begin(), std::plus{});
        }
        Counts left = aboard;
        for (const LinkId link : board_[id].out) {
            if (link.fleet == fleet) on_links[fleet][link.index] = take(left, board_[link].count);
        }
        return aboard;
    }

    void add_parties(ServiceId id, int fleet) {
        Counts left = follow_links(id, fleet);
        const std::vector<ComponentId>& riders = board_[id].riders;
        if (catalog_.fleets[fleet].shared) {
            Party& party = parties.emplace_back(Party{id, fleet, riders, left});
            std::ranges::sort(party.convoys);
            if (!stow(party)) too_tight.emplace_back(id, fleet);
            return;
        }
        double spare = total_of(left) - haul_of(board_, id, fleet).vehicles;
        for (const ComponentId rider : riders) {
            const std::size_t k = set_of(rider, id).position(fleet);
            if (k == set_of(rider, id).fleets.size()) continue;
            const double own = board_.trip(rider)[board_.position(rider, id)].mix.vehicles(set_of(rider, id), k);
            Party& party = parties.emplace_back(Party{id, fleet, {rider}, take(left, own)});
            for (; !stow(party); --spare) {
                if (spare < 0.5) return static_cast<void>(too_tight.emplace_back(id, fleet));
                std::ranges::transform(party.vehicles, take(left, 1), party.vehicles.begin(), std::plus{});
            }
        }
        std::ranges::transform(parties.back().vehicles, left, parties.back().vehicles.begin(), std::plus{});
    }

    /// False if whole units do not fit.
    bool stow(Party& party) const {
        const Variant& variant = catalog_.problem().variant;
        const JointLoad load(board_, party.service, party.fleet, party.convoys);
        const double total = total_of(party.vehicles);
        party.units.assign(party.vehicles.size(), load.units);
        for (std::size_t pool = 0; pool < party.units.size(); ++pool) {
            for (double& units : party.units[pool])
                units *= total > 0 ? party.vehicles[pool] / total : static_cast<double>(pool == 0);
        }
        if (total == 0 || !variant.whole_vehicles) return true;
        if (!variant.packed_vehicles) {
            if (std::ranges::max(party.vehicles) == total) return true;
            UnitSplit split = round_units(std::vector(party.units.size(), load.stowage), party.units, party.vehicles);
            party.units = std::move(split.units);
            if (std::ranges::equal(split.loads, party.vehicles, [](const Usage& sum, double count) {
                    return whole_vehicles_for(std::ranges::max(sum)) <= count;
                }))
                return true;
        }
        std::vector<Bin> bins = load.packed();
        party.bins.clear();
        for (std::size_t pool = 0; pool < party.units.size(); ++pool)
            party.units[pool] =
                units_in(party.bins.emplace_back(take_bins(bins, party.vehicles[pool])), load.units.size());
        return bins.empty();
    }

    const Board& board_;
    const Catalog& catalog_;
};

void write_runs(const Board& board, const Stower& stower, legs::PlanWriter& writer) {
    const Catalog& catalog = board.catalog();
    const Problem& problem = catalog.problem();
    std::map<std::pair<ComponentId, ServiceId>, std::vector<legs::LegLoad>> loads;
    for (const Party& party : stower.parties) {
        const Service& service = board[party.service];
        for (std::size_t pool = 0; pool < party.vehicles.size(); ++pool) {
            const AssetId asset = catalog.fleets[party.fleet].pools[pool].asset;
            auto units = party.units[pool].begin();
            for (const ComponentId convoy : party.convoys) {
                for (int item = 0; item < std::ssize(problem.components[convoy].items); ++item, ++units) {
                    if (*units > 0) loads[{convoy, party.service}].push_back({item, asset, *units});
                }
            }
            if (party.vehicles[pool] <= 0) continue;
            if (problem.variant.packed_vehicles)
                writer.add_packing(asset, service.start, {party.convoys, party.bins[pool]});
            writer.add_vehicles(party.convoys.front(), catalog.segments[service.segment].strides, service.start, asset,
                                party.vehicles[pool]);
        }
    }
    for (const ComponentId convoy : problem.components.ids()) {
        for (const Ride& ride : board.trip(convoy)) {
            if (ride.stage == 0) writer.add_run({ride.leg, board[ride.service].start}, loads[{convoy, ride.service}]);
        }
    }
}

legs::IdleSpell spell_of(const Board& board, const Fleet& fleet, const Link& link, const Pool& pool, double vehicles) {
    const Catalog& catalog = board.catalog();
    legs::IdleSpell spell{pool.asset, vehicles, catalog.problem().assets[pool.asset].location, {}, pool.ready, 0, true};
    if (link.from.is_service()) spell = {pool.asset, vehicles, catalog.places[link.from.place], {}, link.from.time};
    if (!link.to.is_service()) return spell;
    spell.to = catalog.places[link.to.place];
    spell.until = board[link.to.service].start;
    spell.path = &fleet.path(link.from.place, link.to.place, link.to.time - link.from.time);
    return spell;
}

legs::WrittenPlan write(const Board& board, const Stower& stower, const std::string& source, Work& work) {
    legs::PlanWriter writer(board.catalog().network());
    write_runs(board, stower, writer);
    for (int index = 0; index < std::ssize(stower.on_links); ++index) {
        const Fleet& fleet = board.catalog().fleets[index];
        for (std::size_t link = 0; link < stower.on_links[index].size(); ++link) {
            const Counts& counts = stower.on_links[index][link];
            for (std::size_t pool = 0; pool < counts.size(); ++pool) {
                if (counts[pool] > 0)
                    writer.add_spell(spell_of(board, fleet, board.links(index)[link], fleet.pools[pool], counts[pool]));
            }
        }
    }
    return std::move(writer).finish(source, work);
}

}  // namespace

legs::WrittenPlan plan_of(Board board, const std::string& source, Work& work) {
    Random random(0);
    const MoveTuning tuning;
    Editor editor(board, random, tuning);
    for (int round = 0; round <= most_enlargements && board.violation() == 0; ++round) {
        work.ticks += 10 * board.open_services();
        const Stower stower(board);
        if (stower.too_tight.empty()) return write(board, stower, source, work);
        for (const auto& [service, fleet] : stower.too_tight) editor.enlarge(service, fleet);
    }
    return {};
}

legs::LegTimetable timetable_of(const Board& board) {
    legs::LegTimetable timetable(board.catalog().convoys());
    for (const ComponentId convoy : timetable.ids()) {
        for (const Ride& ride : board.trip(convoy)) {
            if (ride.stage == 0) timetable[convoy].push_back({ride.leg, board[ride.service].start});
        }
    }
    return timetable;
}

}  // namespace muster::lns
