#include "muster/heuristics/prices/fleet_flow.hpp"

#define LEMON_ONLY_TEMPLATES
#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <tuple>

#include "muster/support/error.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// LEMON needs whole numbers. A power of ten keeps decimals as they are, and 12 digits are within every tolerance.
double units_per_vehicle(std::span<const Demand> needs) {
    const bool whole =
        std::ranges::all_of(needs, [](const Demand& need) { return need.vehicles == std::floor(need.vehicles); });
    double total = 1;
    for (const Demand& need : needs) total += need.vehicles;
    double scale = whole ? 1 : 1e12;
    while (scale > 1 && scale * total > 1e17) scale /= 10;
    return scale;
}

/// Vehicles of one pool that have been idle since they were drawn, or since one job.
struct Batch {
    int pool, job;
    std::int64_t amount;
};

/// Calls `take` with batches from the back, until they add up to `amount`.
template <class Take>
void take_batches(std::vector<Batch>& batches, std::int64_t amount, const Take& take) {
    while (amount > 0) {
        Batch part = batches.back();
        part.amount = std::min(part.amount, amount);
        amount -= part.amount;
        if ((batches.back().amount -= part.amount) == 0) batches.pop_back();
        take(part);
    }
}

}  // namespace

FleetFlow::FleetFlow(const Catalog& catalog, const Fleet& fleet, std::span<const Demand> needs,
                     std::span<const Demand> frees, double shortage_cost)
    : catalog_(catalog), fleet_(fleet), scale_(units_per_vehicle(needs)) {
    for (const Demand& need : needs) amounts_.push_back(std::llround(need.vehicles * scale_));
    add_vertices(needs, true);
    for (int place = 0; place <= std::ssize(catalog.places); ++place) {
        first_of_place_.push_back(static_cast<int>(
            std::ranges::partition_point(vertices_, [&](const Vertex& vertex) { return vertex.at.place < place; }) -
            vertices_.begin()));
    }
    add_vertices(frees, false);
    add_arcs(shortage_cost);
    solve();
}

void FleetFlow::add_vertices(std::span<const Demand> demands, bool departure) {
    std::vector<int> order(demands.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int job) { return std::tuple(demands[job].place, demands[job].time, job); });
    for (const int job : order) {
        const Demand& demand = demands[job];
        const bool known = !vertices_.empty() && vertices_.back().departure == departure &&
                           vertices_.back().at.place == demand.place && vertices_.back().at.time == demand.time;
        Vertex& vertex = known ? vertices_.back() : vertices_.emplace_back(Vertex{demand, departure});
        vertex.supply += (departure ? -1 : 1) * std::llround(demand.vehicles * scale_);
        vertex.jobs.push_back(job);
    }
}

int FleetFlow::first_departure(int place, Period time) const {
    const auto end = vertices_.begin() + first_of_place_[place + 1];
    const auto found = std::partition_point(vertices_.begin() + first_of_place_[place], end,
                                            [&](const Vertex& vertex) { return vertex.at.time < time; });
    return found == end ? -1 : static_cast<int>(found - vertices_.begin());
}

/// Vehicles that can as well leave with the next arrival need no arc of their own.
void FleetFlow::add_runs(int index, Period next, int target) {
    const auto [place, time, vehicles] = vertices_[index].at;
    if (!fleet_.timed_runs) {
        for (const legs::EmptyRuns::Option& run : fleet_.empty_runs.between(place, target)) {
            const int departure = first_departure(target, time + run.time);
            if (departure >= 0 && next + run.time > vertices_[departure].at.time)
                arcs_.push_back({index, departure, run.cost});
        }
        return;
    }
    const TimedRuns& runs = *fleet_.timed_runs;
    for (const TimedRuns::Option& run : runs.options(place, target, time)) {
        const int departure = first_departure(target, run.arrive);
        if (departure < 0) continue;
        const Period due = vertices_[departure].at.time;
        if (runs.arrival(place, target, next) > due || runs.cost(place, target, next, due) > run.cost)
            arcs_.push_back({index, departure, run.cost});
    }
}

void FleetFlow::add_arcs(double shortage_cost) {
    const int places = static_cast<int>(catalog_.places.size());
    for (int index = 0; index < std::ssize(vertices_); ++index) {
        const int place = vertices_[index].at.place;
        const bool waits = index + 1 < std::ssize(vertices_) && vertices_[index + 1].at.place == place &&
                           vertices_[index + 1].departure == vertices_[index].departure;
        if (waits) arcs_.push_back({index, index + 1, 0});
        if (vertices_[index].departure) continue;
        if (!waits) arcs_.push_back({index, sink(), 0});
        for (int target = 0; target < places; ++target)
            add_runs(index, waits ? vertices_[index + 1].at.time : never, target);
    }
    for (std::size_t index = 0; index < fleet_.pools.size(); ++index) {
        const Pool& pool = fleet_.pools[index];
        for (int departure = 0; departure < first_of_place_.back(); ++departure) {
            const auto [place, time, vehicles] = vertices_[departure].at;
            if (pool.earliest[place] > time) continue;
            const int from = fleet_.place_of_pool(static_cast<int>(index));
            const double detour = fleet_.cost(from, place, 0, time) - fleet_.cost(from, place, time);
            const double cost = catalog_.draw_cost(pool, place, time) + detour;
            const bool follows = !arcs_.empty() && arcs_.back().from == pool_vertex(index) &&
                                 vertices_[arcs_.back().to].at.place == place;
            if (!follows || cost < arcs_.back().cost) arcs_.push_back({pool_vertex(index), departure, cost});
        }
        arcs_.push_back({pool_vertex(index), sink(), 0});
    }
    for (int place = 0; place < places; ++place) {
        if (const int departure = first_departure(place, 0); departure >= 0)
            arcs_.push_back({shortage(), departure, shortage_cost});
    }
    arcs_.push_back({shortage(), sink(), 0});
}

void FleetFlow::solve() {
    using Graph = lemon::StaticDigraph;
    std::vector<std::pair<int, int>> ends;
    ends.reserve(arcs_.size());
    double dearest = tolerance::tiny;
    for (const FlowArc& arc : arcs_) {
        ends.emplace_back(arc.from, arc.to);
        dearest = std::max(dearest, std::abs(arc.cost));
    }
    const double cost_scale = 1e12 / dearest;
    Graph graph;
    graph.build(sink() + 1, ends.begin(), ends.end());
    Graph::ArcMap<std::int64_t> costs(graph);
    for (int arc = 0; arc < std::ssize(arcs_); ++arc)
        costs[Graph::arc(arc)] = std::llround(arcs_[arc].cost * cost_scale);

    Graph::NodeMap<std::int64_t> supplies(graph, 0);
    const auto supply = [&](int vertex, std::int64_t amount) {
        supplies[Graph::node(vertex)] = amount;
        supplies[Graph::node(sink())] -= amount;
    };
    // One unit more than all needs leaves each source some flow to the sink, which fixes its price.
    const std::int64_t plenty = std::accumulate(amounts_.begin(), amounts_.end(), std::int64_t{1});
    for (int vertex = 0; vertex < std::ssize(vertices_); ++vertex) supply(vertex, vertices_[vertex].supply);
    for (std::size_t pool = 0; pool < fleet_.pools.size(); ++pool) {
        supply(pool_vertex(pool),
               std::llround(std::min(std::floor(fleet_.pools[pool].count * scale_ + (scale_ > 1 ? 0.5 : 0)),
                                     static_cast<double>(plenty))));
    }
    supply(shortage(), plenty);

    lemon::NetworkSimplex<Graph, std::int64_t, std::int64_t> simplex(graph);
    if (simplex.costMap(costs).supplyMap(supplies).run() != decltype(simplex)::OPTIMAL)
        throw InternalError("a fleet has no flow");
    for (int index = 0; index < std::ssize(arcs_); ++index) {
        FlowArc& arc = arcs_[index];
        arc.flow = simplex.flow(Graph::arc(index));
        const double vehicles = static_cast<double>(arc.flow) / scale_;
        cost_ += vehicles * arc.cost;
        // The rounding of the needs may leave a few units short where a pool is just enough.
        if (arc.from == shortage() && arc.to != sink() && arc.flow > (scale_ > 1 ? std::ssize(amounts_) : 0))
            missing_ += vehicles;
    }
    const std::int64_t base = simplex.potential(Graph::node(sink()));
    for (int vertex = 0; vertex < first_of_place_.back(); ++vertex) {
        vertices_[vertex].price = static_cast<double>(simplex.potential(Graph::node(vertex)) - base) / cost_scale;
    }
}

std::vector<Demand> FleetFlow::prices() const {
    std::vector<Demand> prices;
    for (int vertex = 0; vertex < first_of_place_.back(); ++vertex) {
        const Vertex& departure = vertices_[vertex];
        if (departure.supply < 0 && departure.price > 0)
            prices.push_back({departure.at.place, departure.at.time, departure.price});
    }
    return prices;
}

std::vector<FleetFlow::Link> FleetFlow::links() const {
    std::vector<Link> links;
    std::vector<std::vector<Batch>> at(sink() + 1);
    std::vector<std::vector<Batch>> aboard(amounts_.size());
    std::vector<Period> ends(amounts_.size());
    const auto link = [&](const Batch& batch, int to) {
        links.push_back({batch.pool, batch.job, to, static_cast<double>(batch.amount) / scale_});
    };
    const auto send_on = [&](int vertex) {
        // The arc on which vehicles wait comes first, and should get those that have waited longest.
        const auto first = std::ranges::lower_bound(arcs_, vertex, {}, &FlowArc::from);
        for (auto arc = std::ranges::upper_bound(arcs_, vertex, {}, &FlowArc::from); arc != first;) {
            --arc;
            take_batches(at[vertex], arc->flow, [&](const Batch& batch) { at[arc->to].push_back(batch); });
        }
    };
    for (int pool = 0; pool <= std::ssize(fleet_.pools); ++pool) {
        at[pool_vertex(pool)].push_back({pool, no_job, std::numeric_limits<std::int64_t>::max()});
        send_on(pool_vertex(pool));
    }
    std::vector<int> order(vertices_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int vertex) {
        return std::tuple(vertices_[vertex].at.time, vertices_[vertex].departure, vertex);
    });
    for (const int vertex : order) {
        std::ranges::stable_sort(at[vertex], {},
                                 [&](const Batch& batch) { return batch.job == no_job ? -1 : ends[batch.job]; });
        for (const int job : vertices_[vertex].jobs) {
            if (!vertices_[vertex].departure) {
                ends[job] = vertices_[vertex].at.time;
                at[vertex].insert(at[vertex].end(), aboard[job].begin(), aboard[job].end());
                continue;
            }
            take_batches(at[vertex], amounts_[job], [&](const Batch& batch) {
                const auto same = std::ranges::find(aboard[job], batch.pool, &Batch::pool);
                (same != aboard[job].end() ? *same : aboard[job].emplace_back(Batch{batch.pool, job, 0})).amount +=
                    batch.amount;
                link(batch, job);
            });
        }
        send_on(vertex);
    }
    for (const Batch& batch : at[sink()]) {
        if (batch.job != no_job) link(batch, no_job);
    }
    return links;
}

}  // namespace muster::lns
