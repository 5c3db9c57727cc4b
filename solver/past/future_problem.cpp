#include "muster/solver/past/future_problem.hpp"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

#include "muster/plan/retiming.hpp"
#include "muster/solver/diagnosis/some_components.hpp"
#include "muster/solver/past/sequel.hpp"

namespace muster {
namespace {

/// Whether two convoys could bring their loads together on an asset, away from a stop.
bool may_pool_half_way(const Situation& situation, AssetId asset) {
    const Transport& transport = *situation.transport;
    const Problem& problem = transport.problem;
    int riders = 0;
    for (const ComponentId id : problem.components.ids()) {
        const bool rides =
            std::ranges::any_of(transport.stowage[id], [&](const auto& item) { return item[asset].allowed; });
        riders += rides && situation.convoys[id].stage != Situation::Stage::arrived ? 1 : 0;
    }
    const auto is_transfer = [&](NodeId node) { return problem.nodes[node].kind == NodeKind::transfer; };
    return problem.assets[asset].shared && riders > 1 && std::ranges::any_of(problem.arcs, [&](const Arc& arc) {
               return arc.access[asset].open && !(is_transfer(arc.from) && is_transfer(arc.to));
           });
}

/// The periods that an asset spends on loading and unloading, from a ramp into a node.
Period handling(const Transport& transport, AssetId asset, NodeId node) {
    const Asset& pool = transport.problem.assets[asset];
    return pool.load_time + (transport.is_server(node) ? pool.unload_time : 0);
}

}  // namespace

FutureProblem::FutureProblem(std::shared_ptr<const Situation> situation, Form form)
    : situation_(std::move(situation)),
      form_(form),
      problem_(situation_->problem()),
      mark_(unused_mark(problem_)),
      one_pool_(problem_.assets.size(), 0) {
    Stock stock = situation_->vehicles;
    find_ramps();
    for (Ramp& ramp : ramps_) man(ramp, stock);
    add_room_for_draws();
    for (const AssetId id : one_pool_.ids()) add_pools(id, stock);
    for (const Ramp& ramp : ramps_) add_ramp_arc(ramp);
    for (Arc& arc : problem_.arcs) arc.access.resize(problem_.assets.size());
    restart_convoys();
    leave_out_arrived();
}

bool FutureProblem::must_loosen() {
    loses_no_plan_ = form_ == Form::loose;
    return loses_no_plan_;
}

void FutureProblem::find_ramps() {
    for (const ComponentId id : situation_->convoys.ids()) {
        const Situation::Convoy& convoy = situation_->convoys[id];
        if (convoy.stage != Situation::Stage::aboard) continue;
        const replay::Move& move = situation_->last_move(id);
        const Mode mode = problem_.arcs[move.arc].mode;
        const bool shared = std::ranges::any_of(move.loads, [&](const replay::Load& load) {
            return load.quantity > 0 && problem_.assets[load.asset].shared;
        });
        auto ramp = std::ranges::find_if(ramps_, [&](const Ramp& other) {
            return shared && other.shared && other.mode == mode && other.end.node == convoy.node &&
                   other.end.time == convoy.time;
        });
        if (ramp == ramps_.end()) ramp = ramps_.insert(ramp, {add_node(NodeKind::terminal), convoy, mode, shared});
        ramp->convoys.push_back(id);
    }
}

void FutureProblem::man(Ramp& ramp, Stock& stock) {
    std::map<AssetId, Usage> loads;
    for (const ComponentId id : ramp.convoys) {
        for (const replay::Load& load : situation_->last_move(id).loads) {
            if (load.quantity == 0) continue;
            const Usage& usage = situation_->transport->stowage[id][load.item][load.asset].usage;
            for (int d = 0; d < dimensions; ++d) loads[load.asset][d] += load.quantity * usage[d];
        }
    }
    for (const replay::Run& run : situation_->replayed.runs) {
        const auto rides = [&](ComponentId id) {
            const replay::Move& move = situation_->last_move(id);
            return std::tie(run.arc, run.depart, run.arrive) == std::tie(move.arc, move.depart, move.arrive) &&
                   (problem_.assets[run.asset].shared ? loads.contains(run.asset) : run.convoy == id);
        };
        if (run.loaded && run.count > 0 && std::ranges::any_of(ramp.convoys, rides))
            ramp.vehicles[run.asset] += run.count;
    }
    for (const auto& [asset, load] : loads) ramp.vehicles.try_emplace(asset);
    for (auto& [asset, count] : ramp.vehicles) {
        // Some shared vehicles may have gone on since.
        double& there = stock[{asset, ramp.end.node, ramp.end.time}];
        count = std::min(count, there);
        there = std::abs(there - count) < tolerance::zero ? 0 : there - count;
        // The checker forgives a load that is a hair too large, but the search would not.
        if (!problem_.variant.whole_vehicles) count = without_rounding(std::max(count, std::ranges::max(loads[asset])));
        ramp.periods = std::max(ramp.periods, handling(*situation_->transport, asset, ramp.end.node));
    }
}

void FutureProblem::add_room_for_draws() {
    for (const auto& [place, count] : situation_->standing) {
        double& capacity = problem_.nodes[place.second].capacity[problem_.assets[place.first].group];
        if (situation_->transport->is_server(place.second) && capacity < infinity && must_loosen()) capacity += count;
    }
}

void FutureProblem::add_pools(AssetId id, const Stock& stock) {
    Stock pools;
    for (const auto& [place, count] : stock) {
        if (place.asset == id && count > 0) pools[place] = count;
    }
    for (const Ramp& ramp : ramps_) {
        if (ramp.vehicles.contains(id)) pools[{id, ramp.start, ramp.end.time - ramp.periods}] = ramp.vehicles.at(id);
    }
    Asset& rest = problem_.assets[id];
    const Period ready = std::max(rest.ready, situation_->past.now);
    rest.count = ready < problem_.horizon ? situation_->undrawn[id] : 0;
    rest.ready = std::min(ready, problem_.horizon - 1);
    // A packed unit keeps its vehicle, so it is all the same to it how the pools are named.
    if (pools.size() + (rest.count > 0 ? 1 : 0) > 1 && !problem_.variant.packed_vehicles) {
        if (situation_->problem().variant.whole_vehicles && must_loosen()) problem_.variant.whole_vehicles = false;
        if (may_pool_half_way(*situation_, id) && must_loosen()) return add_one_pool_for_all(id, pools);
    }
    for (const auto& [place, count] : pools) {
        if (place.time >= problem_.horizon) continue;
        Asset pool = problem_.assets[id];
        pool.id += mark_ + std::to_string(problem_.assets.size());
        pool.location = place.node;
        pool.ready = place.time;
        pool.count = count;
        pool.fixed_cost = 0;
        problem_.assets.push_back(std::move(pool));
        for (Arc& arc : problem_.arcs) {
            arc.access.resize(problem_.assets.size());
            arc.access.back() = arc.access[id];
        }
        for (Component& component : problem_.components) {
            for (Item& item : component.items) item.carried_by.push_back(item.carried_by[id]);
        }
    }
}

void FutureProblem::add_one_pool_for_all(AssetId id, const Stock& pools) {
    one_pool_[id] = 1;
    const NodeId source = add_node(NodeKind::parking);
    Asset& asset = problem_.assets[id];
    if (asset.count > 0)
        add_arc(source, asset.location, asset.mode).access[id] = {true, asset.ready, asset.fixed_cost,
                                                                  asset.fixed_cost};
    for (const auto& [place, count] : pools) {
        add_arc(source, place.node, asset.mode).access[id] = {true, place.time, 0, 0};
        asset.count += count;
    }
    asset.location = source;
    asset.ready = 0;
    asset.fixed_cost = 0;
}

void FutureProblem::add_ramp_arc(const Ramp& ramp) {
    Arc& arc = add_arc(ramp.start, ramp.end.node, ramp.mode);
    arc.id = mark_ + problem_.nodes[ramp.start].id;
    for (const auto& [id, count] : ramp.vehicles) {
        const ArcAccess access{true, ramp.periods - handling(*situation_->transport, id, ramp.end.node), 0, 0};
        for (const AssetId pool : problem_.assets.ids()) {
            const Asset& asset = problem_.assets[pool];
            const bool is_here = one_pool_[id] != 0
                                     ? pool == id
                                     : asset.location == ramp.start && unmarked(asset.id) == problem_.assets[id].id;
            if (is_here) arc.access[pool] = access;
        }
    }
    // Elsewhere a wait on the ramp stands for a wait aboard.
    if (problem_.nodes[ramp.end.node].kind == NodeKind::junction)
        arc.closed_during = {{ramp.end.time - ramp.periods + 1, problem_.horizon - 1}};
}

void FutureProblem::restart_convoys() {
    for (const ComponentId id : problem_.components.ids()) {
        Component& component = problem_.components[id];
        const Situation::Convoy& convoy = situation_->convoys[id];
        component.earliest_departure = convoy.time;
        if (convoy.stage == Situation::Stage::arrived || convoy.node == component.origin) continue;
        // It must not come back to its old origin. Arcs are closed by the names of items, so one gets a name of its
        // own.
        std::string& item = component.items.front().name;
        const std::string own = item + mark_ + std::to_string(id.index);
        for (Arc& arc : problem_.arcs) {
            if (arc.to == component.origin || std::ranges::count(arc.closed_to_items, item) > 0)
                arc.closed_to_items.push_back(own);
        }
        item = own;
        component.origin = convoy.node;
    }
    for (const Ramp& ramp : ramps_) {
        for (const ComponentId id : ramp.convoys) {
            problem_.components[id].origin = ramp.start;
            problem_.components[id].earliest_departure = ramp.end.time - ramp.periods;
        }
    }
}

void FutureProblem::leave_out_arrived() {
    const auto has_arrived = [&](ComponentId id) { return situation_->convoys[id].stage == Situation::Stage::arrived; };
    const auto narrow = [&](ComponentId id, Period first, Period last) {
        Component& component = problem_.components[id];
        component.earliest_arrival = std::max(component.earliest_arrival, first);
        component.latest_arrival = std::min(component.latest_arrival, last);
    };
    for (const Precedence& rule : problem_.precedence) {
        const Period first = situation_->convoys[rule.first].time, then = situation_->convoys[rule.then].time;
        const Period max_lag = rule.max_lag.value_or(problem_.horizon);
        if (has_arrived(rule.first)) narrow(rule.then, first + rule.min_lag, first + max_lag);
        if (has_arrived(rule.then)) narrow(rule.first, then - max_lag, then - rule.min_lag);
    }
    std::vector<ComponentId> left;
    for (const ComponentId id : problem_.components.ids()) {
        if (!has_arrived(id)) left.push_back(id);
    }
    problem_ = with_only(std::move(problem_), left);
}

NodeId FutureProblem::add_node(NodeKind kind) {
    problem_.nodes.push_back({mark_ + std::to_string(problem_.nodes.size()),
                              kind,
                              {},
                              {},
                              Table<GroupId, double>(problem_.groups.size(), infinity)});
    return NodeId(problem_.nodes.count() - 1);
}

Arc& FutureProblem::add_arc(NodeId from, NodeId to, Mode mode) {
    return problem_.arcs.emplace_back(Arc{mark_ + std::to_string(problem_.arcs.size()),
                                          from,
                                          to,
                                          mode,
                                          0,
                                          Table<GroupId, double>(problem_.groups.size(), infinity),
                                          Table<AssetId, ArcAccess>(problem_.assets.size()),
                                          {}});
}

Schedule FutureProblem::in_original_names(Schedule schedule) const {
    const auto on_ramp = [&](const auto& entry) { return entry.arc.starts_with(mark_); };
    std::erase_if(schedule.draws, [&](const Draw& draw) { return unmarked(draw.asset) != draw.asset; });
    std::erase_if(schedule.runs, on_ramp);
    std::erase_if(schedule.manifests, on_ramp);
    for (Run& run : schedule.runs) run.asset = unmarked(run.asset);
    for (Journey& journey : schedule.journeys) {
        std::erase_if(journey.moves, on_ramp);
        for (Move& move : journey.moves) {
            for (Load& load : move.loads) load = {unmarked(load.item), unmarked(load.asset), load.quantity};
        }
    }
    for (Manifest& manifest : schedule.manifests) {
        manifest.asset = unmarked(manifest.asset);
        for (Parcel& parcel : manifest.contents) parcel.item = unmarked(parcel.item);
    }
    return schedule;
}

Restatement FutureProblem::restatement() const {
    Restatement restatement(situation_->transport);
    restatement.changed = std::make_shared<const Transport>(problem_, situation_->transport->tuner);
    restatement.offset = replay::total_cost(situation_->replayed).total();
    if (form_ == Form::loose) return restatement;
    restatement.back = [future = std::make_shared<const FutureProblem>(*this)](Schedule schedule, Work& work) {
        return with_past(*future->situation_, future->in_original_names(std::move(schedule)), work);
    };
    return restatement;
}

Question FutureProblem::question_for(const Question& whole) const {
    Question rest;
    if (whole.held.empty()) return rest;
    Plan earlier = retimed_for(whole.problem(), *whole.earlier);
    for (Journey& journey : earlier.schedule.journeys) {
        std::erase_if(journey.moves, [&](const Move& move) { return move.depart < situation_->past.now; });
        if (!journey.moves.empty() && std::ranges::count(whole.held, journey.component) > 0)
            rest.held.push_back(journey.component);
        for (const Ramp& ramp : ramps_) {
            const auto is_it = [&](ComponentId id) { return whole.problem().components[id].id == journey.component; };
            if (std::ranges::any_of(ramp.convoys, is_it))
                journey.moves.insert(
                    journey.moves.begin(),
                    {mark_ + problem_.nodes[ramp.start].id, ramp.end.time - ramp.periods, ramp.end.time, {}});
        }
    }
    rest.earlier = std::make_shared<const Plan>(std::move(earlier));
    return rest;
}

}  // namespace muster
