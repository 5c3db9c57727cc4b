#include "muster/solver/past/situation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

replay::Replay replay_of(const Problem& problem, const Schedule& schedule) {
    replay::Violations none;
    return replay::resolve(problem, schedule, none);
}

template <class Counts>
void tidy_counts(Counts& counts) {
    for (auto& entry : counts) entry.second = without_rounding(entry.second);
    std::erase_if(counts, [](const auto& entry) { return entry.second == 0; });
}

}  // namespace

double without_rounding(double vehicles) {
    const double rounding = tolerance::dust * std::max(1.0, vehicles), whole = std::round(vehicles);
    return vehicles == infinity ? vehicles
                                : std::max(0.0, std::abs(vehicles - whole) <= rounding ? whole : vehicles + rounding);
}

Situation::Situation(std::shared_ptr<const Transport> source, Past happened)
    : transport(std::move(source)), past(std::move(happened)), replayed(replay_of(problem(), past.schedule)) {
    const auto add = [&](AssetId asset, NodeId node, Period time, double count) {
        vehicles[{asset, node, std::max(time, past.now)}] += count;
        if (time < past.now) standing[{asset, node}] += count;
    };
    for (const replay::Draw& draw : replayed.draws)
        add(draw.asset, problem().assets[draw.asset].location, draw.time, draw.count);
    for (const replay::Run& run : replayed.runs) {
        add(run.asset, problem().arcs[run.arc].from, run.depart, -run.count);
        add(run.asset, problem().arcs[run.arc].to, run.arrive, run.count);
    }
    tidy_counts(vehicles);
    tidy_counts(standing);
    const Table<AssetId, double> drawn = replay::vehicles_drawn(replayed);
    for (const AssetId id : drawn.ids()) {
        const double count = problem().assets[id].count;
        undrawn.push_back(drawn[id] > 0 ? without_rounding(count - drawn[id]) : count);
    }
    for (const ComponentId id : problem().components.ids()) {
        const Component& component = problem().components[id];
        Convoy& convoy = convoys.emplace_back(Convoy{Stage::at_stop, component.origin, component.earliest_departure});
        if (!replayed.moves[id].empty()) {
            convoy = {Stage::at_stop, problem().arcs[last_move(id).arc].to, last_move(id).arrive};
            if (!transport->is_stop(id, convoy.node)) convoy.stage = Stage::aboard;
            if (convoy.node == component.destination) convoy.stage = Stage::arrived;
        }
        if (convoy.stage != Stage::arrived) convoy.time = std::max(convoy.time, past.now);
    }
}

}  // namespace muster
