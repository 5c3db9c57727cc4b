#include "muster/lp/plans/plan_writer.hpp"

#include <algorithm>
#include <utility>

namespace muster::legs {

PlanWriter::PlanWriter(const LegNetwork& network) : network_(network) {
    for (const Component& convoy : network.problem().components) schedule_.journeys.push_back({convoy.id, {}});
}

void PlanWriter::add_run(TimedLeg run, const std::vector<LegLoad>& loads) {
    const Problem& problem = network_.problem();
    const ComponentId convoy = network_.convoy_of(network_.legs[run.leg]);
    std::vector<Load> named;
    named.reserve(loads.size());
    for (const auto& [item, asset, quantity] : loads)
        named.push_back({problem.components[convoy].items[item].name, problem.assets[asset].id, quantity});
    for (const auto& [arc, depart, pace] : steps_of(network_, run))
        schedule_.journeys[convoy.index].moves.push_back({problem.arcs[arc].id, depart, depart + pace, named});
}

void PlanWriter::add_vehicles(TimedLeg run, AssetId asset, double count) {
    const Leg& leg = network_.legs[run.leg];
    add_vehicles(network_.convoy_of(leg), leg.strides, run.start, asset, count);
}

void PlanWriter::add_vehicles(ComponentId convoy, std::span<const Stride> strides, Period start, AssetId asset,
                              double count) {
    if (count <= 0) return;
    const ComponentId owner = network_.problem().assets[asset].shared ? ComponentId() : convoy;
    append_runs(strides, {asset, {}, start, start, count, owner}, runs_);
}

void PlanWriter::add_packing(AssetId asset, Period start, packing::Packing packing) {
    packings_.emplace(std::pair(asset, start), std::move(packing));
}

WrittenPlan PlanWriter::finish(std::string source, Work& work) && {
    const Transport& transport = *network_.transport;
    if (!route_vehicles(transport, runs_, std::move(spells_), schedule_, work.ticks)) return {std::nullopt, true};
    for (Journey& journey : schedule_.journeys) std::ranges::sort(journey.moves, {}, &Move::depart);
    return {packing::checked(transport, std::move(schedule_), std::move(source), work, packings_)};
}

}  // namespace muster::legs
