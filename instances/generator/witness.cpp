#include "muster/instances/generator/witness.hpp"

#include <algorithm>
#include <cmath>
#include <map>

namespace muster::generator {
namespace {

constexpr Period never = std::numeric_limits<Period>::max() / 2;

bool is_stop(const Node& node) { return node.kind == NodeKind::terminal || node.kind == NodeKind::transfer; }

/// The fastest roads from one node to all others.
class FastestRoads {
public:
    FastestRoads(const Problem& problem, NodeId start, bool loaded)
        : problem_(problem), start_(start), time_(problem.nodes.size(), never), last_step_(problem.nodes.size()) {
        time_[start] = 0;
        for (bool improved = true; improved;) {
            improved = false;
            for (const ArcId id : problem.arcs.ids()) {
                const Arc& arc = problem.arcs[id];
                if (arc.mode != Mode::road) continue;
                const Period arrival =
                    time_[arc.from] + run_time(problem, problem.assets[hired_assets[0]], arc, loaded);
                if (arrival >= time_[arc.to]) continue;
                time_[arc.to] = arrival;
                last_step_[arc.to] = {id, time_[arc.from], arrival, loaded};
                improved = true;
            }
        }
    }

    [[nodiscard]] Period time_to(NodeId end) const { return time_[end]; }

    void append_route(NodeId end, Period departure, std::vector<Step>& steps) const {
        const auto position = std::ssize(steps);
        for (NodeId node = end; node != start_; node = problem_.arcs[last_step_[node].arc].from) {
            const Step& step = last_step_[node];
            steps.insert(steps.begin() + position,
                         {step.arc, departure + step.depart, departure + step.arrive, step.loaded});
        }
    }

    [[nodiscard]] NodeId nearest_transfer_point() const {
        NodeId nearest;
        for (const NodeId node : problem_.nodes.ids()) {
            if (problem_.nodes[node].kind != NodeKind::transfer) continue;
            if (nearest == NodeId() || time_[node] < time_[nearest]) nearest = node;
        }
        return nearest;
    }

private:
    const Problem& problem_;
    NodeId start_;
    Table<NodeId, Period> time_;
    Table<NodeId, Step> last_step_;
};

FastestRoads from_pool(const Problem& problem) { return {problem, problem.assets[hired_assets[0]].location, false}; }

bool fits(const Item& item, const Asset& asset) {
    if (item.pax) return asset.carries == Carries::mix;
    return item.weight <= asset.weight_cap && item.volume <= asset.volume_cap;
}

}  // namespace

Period run_time(const Problem& problem, const Asset& asset, const Arc& arc, bool loaded) {
    constexpr double forgiven = 1e-9;  // As rule 2 does, so that a whole quotient is not rounded up by its last bit.
    const auto time = static_cast<Period>(std::ceil(arc.length / asset.speed * (1 - forgiven)));
    if (!loaded) return time;
    return time + (is_stop(problem.nodes[arc.from]) ? asset.load_time : 0) +
           (is_stop(problem.nodes[arc.to]) ? asset.unload_time : 0);
}

Period trip_time(const Problem& problem, const Component& component) {
    return FastestRoads(problem, component.origin, true).time_to(component.destination);
}

Period soonest_arrival(const Problem& problem, const Component& component) {
    const Period at_origin = problem.assets[hired_assets[0]].ready + from_pool(problem).time_to(component.origin);
    return std::max(at_origin, component.earliest_departure) + trip_time(problem, component);
}

AssetId hired_asset_for(const Problem& problem, const Item& item) {
    return fits(item, problem.assets[hired_assets[1]]) ? hired_assets[1] : hired_assets[0];
}

double vehicles_for(const Problem& problem, const Component& component, AssetId asset, bool all_that_fit) {
    const Asset& vehicle = problem.assets[asset];
    double weight = 0;
    double volume = 0;
    for (const Item& item : component.items) {
        if (all_that_fit ? !fits(item, vehicle) : hired_asset_for(problem, item) != asset) continue;
        weight += item.quantity * (item.pax ? problem.pax_weight : item.weight);
        volume += item.quantity * (item.pax ? vehicle.pax_volume : item.volume);
    }
    return std::ceil(std::max(weight / vehicle.weight_cap, volume / vehicle.volume_cap));
}

Table<ComponentId, std::vector<Step>> witness(const Problem& problem) {
    Table<ComponentId, Period> arrivals;
    for (const Component& component : problem.components) {
        arrivals.push_back(std::max(component.earliest_arrival, soonest_arrival(problem, component)));
    }
    for (const Precedence& order : problem.precedence) {
        arrivals[order.then] = std::max(arrivals[order.then], arrivals[order.first] + order.min_lag);
    }
    const FastestRoads approach = from_pool(problem);
    Table<ComponentId, std::vector<Step>> ways(problem.components.size());
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        const FastestRoads trip(problem, component.origin, true);
        const Period departure = arrivals[id] - trip.time_to(component.destination);
        approach.append_route(component.origin, departure - approach.time_to(component.origin), ways[id]);
        trip.append_route(component.destination, departure, ways[id]);
        const FastestRoads away(problem, component.destination, false);
        const NodeId park = away.nearest_transfer_point();
        if (arrivals[id] + away.time_to(park) < problem.horizon) away.append_route(park, arrivals[id], ways[id]);
    }
    return ways;
}

Table<NodeId, double> witness_peaks(const Problem& problem, AssetId hired) {
    struct Traffic {
        double moving = 0;   ///< Arrivals, draws and departures.
        double parking = 0;  ///< Vehicles that stay from this period on.
    };
    Table<NodeId, std::map<Period, Traffic>> traffic(problem.nodes.size());
    const auto ways = witness(problem);
    for (const ComponentId id : problem.components.ids()) {
        const double vehicles = vehicles_for(problem, problem.components[id], hired);
        for (const Step& step : ways[id]) {
            traffic[problem.arcs[step.arc].from][step.depart].moving += 2 * vehicles;  // They come and go at once.
        }
        const Step& last = ways[id].back();
        Traffic& end = traffic[problem.arcs[last.arc].to][last.arrive];
        end.moving += vehicles;
        end.parking += vehicles;
    }
    Table<NodeId, double> peaks(problem.nodes.size(), 0);
    for (const NodeId node : problem.nodes.ids()) {
        double parked = 0;
        for (const auto& [period, now] : traffic[node]) {
            parked += now.parking;
            peaks[node] = std::max(peaks[node], now.moving + parked);
        }
    }
    return peaks;
}

}  // namespace muster::generator
