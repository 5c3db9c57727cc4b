#include "muster/heuristics/board/board_of.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/heuristics/board/editor.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::lns {
namespace {

/// The vehicles that a move's loads need of each fleet of a set.
std::vector<double> needs_of(const Catalog& catalog, const LegOption& leg, const Move& move) {
    const std::vector<Item>& items = catalog.problem().components[leg.convoy].items;
    std::vector<double> needs;
    for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
        const std::vector<Pool>& pools = catalog.fleets[leg.set->fleets[k]].pools;
        Usage sum{};
        for (const Load& load : move.loads) {
            if (std::ranges::none_of(
                    pools, [&](const Pool& pool) { return catalog.problem().assets[pool.asset].id == load.asset; }))
                continue;
            const Usage& unit =
                leg.set->stowage[k][std::ranges::find(items, load.item, &Item::name) - items.begin()].usage;
            for (int d = 0; d < dimensions; ++d) sum[d] += load.quantity * unit[d];
        }
        needs.push_back(std::ranges::max(sum));
    }
    return needs;
}

/// Projects the needs on the segments between loadings.
Mix nearest_mix(const LoadingSet& set, const std::vector<double>& needs, bool whole) {
    Mix nearest;
    double least = infinity;
    for (std::size_t one = 0; one < set.loadings.size(); ++one) {
        const std::size_t end =
            whole ? one + 1 : std::min(set.loadings.size(), needs.size() > 2 ? set.loadings.size() : one + 2);
        for (std::size_t other = one; other < end; ++other) {
            double along = 0;
            double length = 0;
            for (std::size_t k = 0; k < needs.size(); ++k) {
                const double step = set.loadings[other].vehicles[k] - set.loadings[one].vehicles[k];
                along += step * (needs[k] - set.loadings[one].vehicles[k]);
                length += step * step;
            }
            const Mix trial{static_cast<std::uint8_t>(one), static_cast<std::uint8_t>(other),
                            length > 0 ? std::clamp(along / length, 0.0, 1.0) : 0};
            double distance = 0;
            for (std::size_t k = 0; k < needs.size(); ++k) distance += std::abs(trial.vehicles(set, k) - needs[k]);
            if (distance < std::exchange(least, std::min(least, distance))) nearest = trial;
        }
    }
    return nearest;
}

/// `needs` gives the vehicles, by the set's fleets, with which a convoy ends a leg in a period.
std::optional<Board> board_with(const Catalog& catalog, const Timetable& steps,
                                const std::function<std::vector<double>(const LegOption&, Period)>& needs) {
    const auto timetable = on_legs(catalog.network(), steps, [&](LegId leg) { return catalog.legs[leg].open(); });
    if (!timetable) return std::nullopt;
    Board board(catalog);
    Random random(0);
    const MoveTuning tuning;
    Editor editor(board, random, tuning);
    for (const ComponentId convoy : timetable->ids()) {
        for (const auto& [id, start] : (*timetable)[convoy]) {
            const LegOption& leg = catalog.legs[id];
            const Mix mix =
                nearest_mix(*leg.set, needs(leg, start + leg.time), catalog.problem().variant.whole_vehicles);
            if (!editor.append({id, start, mix})) return std::nullopt;
        }
    }
    for (int fleet = 0; fleet < std::ssize(catalog.fleets); ++fleet) editor.redispatch(fleet);
    board.commit();
    return board;
}

}  // namespace

std::optional<Board> board_of(const Catalog& catalog, const Schedule& schedule) {
    std::map<std::string_view, const Journey*> journeys;
    for (const Journey& journey : schedule.journeys) journeys[journey.component] = &journey;
    return board_with(catalog, timetable_of(catalog.problem(), schedule), [&](const LegOption& leg, Period arrival) {
        const std::vector<Move>& moves = journeys.at(catalog.problem().components[leg.convoy].id)->moves;
        return needs_of(catalog, leg, *std::ranges::find(moves, arrival, &Move::arrive));
    });
}

std::optional<Board> board_of(const Catalog& catalog, const grid::Sketch& sketch) {
    return board_with(catalog, sketch.timetable, [&](const LegOption& leg, Period arrival) {
        std::vector<double> needs;
        for (const int fleet : leg.set->fleets) {
            double& need = needs.emplace_back();
            for (const grid::Sketch::Vehicles& vehicles : sketch.vehicles[leg.convoy]) {
                if (vehicles.arrival == arrival &&
                    std::ranges::count(catalog.fleets[fleet].pools, vehicles.asset, &Pool::asset) > 0)
                    need += vehicles.count;
            }
        }
        return needs;
    });
}

}  // namespace muster::lns
