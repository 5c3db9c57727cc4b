#include "muster/lp/handovers/cuts.hpp"

#include <algorithm>

namespace muster::legs {
namespace {

void load(const Flows& flows, VehicleGraph& graph) {
    graph.in_use.clear();
    auto value = flows.support.begin();
    for (int index = 0; index < std::ssize(graph.links); ++index) {
        VehicleGraph::Link& link = graph.links[index];
        if (link.is_leg()) {
            link.vehicles = flows.vehicles[~link.flow];
        } else {
            while (value != flows.support.end() && value->index < link.flow) ++value;
            link.vehicles = value != flows.support.end() && value->index == link.flow ? value->value : 0;
        }
        if (link.vehicles > 0) graph.in_use.push_back(index);
    }
}

}  // namespace

Separator::Separator(const LegModel& model, const Domain& domain, const OpenColumns& open, std::span<const int> columns,
                     double least_stake)
    : model_(model), domain_(domain), graphs_(model.problem().assets.size()) {
    const TemporalNetwork& times = domain.times();
    for (int index = 0; index < std::ssize(model.carriages); ++index) {
        const Carriage& carriage = model.carriages[index];
        if (!domain.open(carriage.leg)) continue;
        Timing timing = model.network.legs[carriage.leg].timing;
        timing.lag = std::max(timing.lag, times.lag(timing.first, timing.then));
        const Period latest = std::min(times.latest(timing.first), times.latest(timing.then) - timing.lag);
        graphs_[carriage.asset].links.push_back({timing, ~index, times.earliest(timing.first), latest});
    }
    for (const int column : columns) {
        if (column < model.first_handover() || column >= model.first_loan()) continue;
        const Handover& handover = model.handover(column);
        Timing timing = handover.timing;
        timing.lag = std::max(timing.lag, times.lag(timing.first, timing.then));
        const Period latest =
            std::min(times.latest(timing.first), open.limit(handover.asset, timing.then) - timing.lag);
        graphs_[handover.asset].links.push_back({timing, column, open.limit(handover.asset, timing.first), latest});
    }
    for (const AssetId asset : graphs_.ids()) graphs_[asset].least_violation = least_stake / model.worth[asset];
}

std::vector<Cut> Separator::separate(const Flows& flows, Work& work) {
    std::vector<Cut> cuts;
    for (VehicleGraph& graph : graphs_) {
        load(flows, graph);
        add_time_cut(graph, domain_.times(), cuts);
        work.ticks += std::ssize(graph.links) * std::ssize(graph.in_use) / 600;
    }
    return cuts;
}

}  // namespace muster::legs
