#include "muster/lp/grid/fleets.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "muster/lp/sharing/measure.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::grid {
namespace {

/// The convoys from which the measures are chosen. Any measures are valid.
constexpr int most_riders = 30;

bool cost_alike(const Transport& transport, AssetId one, AssetId other) {
    return std::ranges::all_of(transport.passages, [&](const Table<AssetId, Passage>& arc) {
        return !arc[one].open ||
               (arc[one].empty_cost == arc[other].empty_cost && arc[one].loaded_cost == arc[other].loaded_cost);
    });
}

void describe_loads(Model& model, const legs::LegNetwork& network) {
    const Problem& problem = network.problem();
    Table<AssetId, std::set<ComponentId>> riders(problem.assets.size());
    for (const Kind& kind : model.kinds) {
        for (int convoy = 0; convoy < network.convoys.count(); convoy += 1 + network.convoys.count() / most_riders)
            riders[kind.leader].emplace(convoy);
    }
    const Table<AssetId, Usage> measures = legs::choose_measures(*network.transport, riders);
    for (Kind& kind : model.kinds) {
        std::vector<Usage> loads;
        double needs = 0;
        int users = 0;
        for (const ComponentId convoy : network.convoys.ids()) {
            for (const Table<AssetId, Stowage>& item : network.transport->stowage[convoy])
                loads.push_back(item[kind.leader].usage);
            needs += network.greatest_need[convoy][kind.leader];
            users += network.greatest_need[convoy][kind.leader] > 0 ? 1 : 0;
        }
        if (users > 0) kind.need = needs / users;
        kind.measure = measures[kind.leader];
        kind.binding = legs::binding_dimensions(loads);
        for (int d = 0; d < dimensions; ++d) {
            if (kind.measure[d] > 0 && std::ranges::count(kind.binding, d) == 0) kind.binding.push_back(d);
        }
    }
}

legs::PathFinder empty_finder(const Transport& transport, AssetId asset) {
    std::vector<legs::Way> ways;
    for (const ArcId id : transport.problem.arcs.ids()) {
        const Arc& arc = transport.problem.arcs[id];
        const Passage& passage = transport.passages[id][asset];
        if (passage.open)
            ways.push_back({arc.from, arc.to, {id, passage.empty_time}, {transport.scaled(passage.empty_cost)}});
    }
    return {transport.problem.nodes.count(), std::move(ways), 1};
}

bool clearly_beats(const legs::Path& one, const legs::Path& other) {
    return one.time < other.time
               ? one.prices.front() <= other.prices.front()
               : one.time == other.time && one.prices.front() < other.prices.front() * (1 - tolerance::cost);
}

}  // namespace

int place_of(Kind& kind, NodeId node) {
    const auto place = std::ranges::find(kind.places, node) - kind.places.begin();
    if (place == std::ssize(kind.places)) kind.places.push_back(node);
    return static_cast<int>(place);
}

Table<AssetId, int> add_kinds(Model& model, const legs::LegNetwork& network) {
    const Transport& transport = *network.transport;
    const legs::Families families(network, legs::Families::Merge::all);
    Table<AssetId, int> kind_of;
    for (const AssetId id : network.problem().assets.ids()) {
        if (families.leader(id) == id) model.kinds.push_back({id});
        kind_of.push_back(families.leader(id) == id ? static_cast<int>(model.kinds.size()) - 1
                                                    : kind_of[families.leader(id)]);
        Kind& kind = model.kinds[kind_of[id]];
        auto fleet = std::ranges::find_if(
            kind.fleets, [&](int other) { return cost_alike(transport, model.fleets[other].asset, id); });
        if (fleet == kind.fleets.end()) {
            fleet = kind.fleets.insert(fleet, static_cast<int>(model.fleets.size()));
            model.fleets.push_back({kind_of[id], id});
        }
        const Asset& asset = network.problem().assets[id];
        const double count = network.problem().variant.whole_vehicles ? std::floor(asset.count) : asset.count;
        if (count > 0 && asset.ready < model.periods) {
            model.fleets[*fleet].pools.push_back(
                {place_of(kind, asset.location), asset.ready, count, transport.scaled(asset.fixed_cost), id});
        }
    }
    describe_loads(model, network);
    return kind_of;
}

void add_empty_runs(Model& model, const Transport& transport, const StopToken& stop_token) {
    for (Kind& kind : model.kinds) kind.earliest.assign(kind.places.size(), model.periods);
    for (Fleet& fleet : model.fleets) {
        Kind& kind = model.kinds[fleet.kind];
        const legs::PathFinder finder = empty_finder(transport, fleet.asset);
        Table<NodeId, char> is_place(transport.problem.nodes.size(), 0);
        for (const NodeId node : kind.places) is_place[node] = 1;
        for (int from = 0; from < std::ssize(kind.places) && !stop_token.requested(); ++from) {
            legs::PathFinder::Query query{kind.places[from], model.periods - 1, {0}};
            const auto best = finder.search(query, stop_token);
            query.passable = [&](NodeId node) { return is_place[node] == 0; };
            const auto direct = finder.search(query, stop_token);
            model.ticks += 5 + transport.problem.arcs.count() / 8;
            for (int to = 0; to < std::ssize(kind.places) && !stop_token.requested(); ++to) {
                const std::vector<legs::Path>& rivals = best[kind.places[to]];
                for (Pool& pool : fleet.pools) {
                    pool.reaches.resize(kind.places.size());
                    if (pool.place != from || (to != from && rivals.empty())) continue;
                    pool.reaches[to] = true;
                    kind.earliest[to] =
                        std::min(kind.earliest[to], pool.ready + (to == from ? 0 : rivals.front().time));
                }
                for (const legs::Path& path : direct[kind.places[to]]) {
                    const auto beats = [&](const legs::Path& rival) { return clearly_beats(rival, path); };
                    if (to != from && std::ranges::none_of(rivals, beats))
                        fleet.runs.push_back({from, to, path.time, path.prices.front()});
                }
            }
        }
    }
}

}  // namespace muster::grid
