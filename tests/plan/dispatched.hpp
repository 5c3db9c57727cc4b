#pragma once

#include <algorithm>

#include "muster/instances/generator/operations/operation.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::testing {

/// Adds one loaded vehicle's run on an arc, and its loads to the moves of the convoys aboard.
inline void add_loaded_run(const Problem& problem, const generator::Vehicle& vehicle, const generator::Step& step,
                           Schedule& schedule) {
    const Asset& asset = problem.assets[vehicle.asset];
    const std::string& arc = problem.arcs[step.arc].id;
    Manifest manifest{asset.id, arc, step.depart, step.arrive, 1, {}};
    for (const generator::Lot& lot : vehicle.lots) {
        const Component& component = problem.components[ComponentId(lot.convoy)];
        const std::string& item = component.items[lot.item].name;
        manifest.contents.push_back({component.id, item, lot.quantity});
        std::vector<Move>& moves = schedule.journeys[lot.convoy].moves;
        auto move = std::ranges::lower_bound(moves, step.depart, {}, &Move::depart);
        if (move == moves.end() || move->depart != step.depart)
            move = moves.insert(move, {arc, step.depart, step.arrive, {}});
        move->loads.push_back({item, asset.id, lot.quantity});
    }
    const std::string convoy = asset.shared ? "" : manifest.contents.front().component;
    schedule.runs.push_back({asset.id, arc, step.depart, step.arrive, true, 1, convoy});
    if (problem.variant.packed_vehicles) schedule.manifests.push_back(std::move(manifest));
}

/// The plan that a generated operation was made to fit.
inline Schedule dispatched(const Problem& problem, const generator::Dispatch& dispatch) {
    Schedule schedule;
    for (const Component& component : problem.components) schedule.journeys.push_back({component.id, {}});
    for (const AssetId asset : problem.assets.ids()) {
        const std::vector<double> draws = dispatch.draws(asset);
        for (Period period = 0; period < problem.horizon; ++period) {
            if (draws[period] > 0) schedule.draws.push_back({problem.assets[asset].id, period, draws[period]});
        }
    }
    for (const generator::Trip& trip : dispatch.trips) {
        for (const generator::Vehicle& vehicle : trip.vehicles) {
            for (const generator::Step& step : trip.loaded) add_loaded_run(problem, vehicle, step, schedule);
            for (const generator::Step& step : trip.empty.at(vehicle.asset)) {
                schedule.runs.push_back({problem.assets[vehicle.asset].id, problem.arcs[step.arc].id, step.depart,
                                         step.arrive, false, 1, ""});
            }
        }
    }
    return schedule;
}

}  // namespace muster::testing
