#include "muster/lp/handovers/crowding.hpp"

#include <algorithm>
#include <array>

#include "muster/lp/branching/candidates.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// The least that a vehicle pays to be away from a node for a while. It cannot wait at a junction.
double cost_of_leaving(const Transport& transport, AssetId asset, NodeId node) {
    const Problem& problem = transport.problem;
    double least = infinity;
    for (const ArcId out : transport.out[node]) {
        if (!transport.passages[out][asset].open) continue;
        const NodeId next = problem.arcs[out].to;
        double onward = problem.nodes[next].kind == NodeKind::junction ? infinity : 0;
        for (const ArcId arc : transport.out[next]) {
            const Passage& passage = transport.passages[arc][asset];
            if (passage.open) onward = std::min(onward, passage.empty_cost);
        }
        least = std::min(least, transport.passages[out][asset].empty_cost + onward);
    }
    return least < infinity ? transport.scaled(least) : infinity;
}

/// Sums of one group's vehicles, as terms of a cut and in a solution.
class Tallies {
public:
    struct Sum {
        std::vector<Cut::Term> terms;
        double vehicles = 0;

        void add(int flow, double value, float factor) {
            terms.push_back({flow, factor});
            vehicles += factor * value;
        }
    };

    Tallies(const LegModel& model, const Flows& flows, GroupId group) : loaded(model.network.events()) {
        const auto in_group = [&](AssetId asset) { return model.problem().assets[asset].group == group; };
        for (int index = 0; index < std::ssize(model.carriages); ++index) {
            if (!in_group(model.carriages[index].asset)) continue;
            const Timing& timing = model.network.legs[model.carriages[index].leg].timing;
            for (const Event event : {timing.first, timing.then}) loaded[event].add(~index, flows.vehicles[index], 1);
        }
        resting = loaded;
        const auto take = [&](int column, AssetId asset, Event arrival) {
            if (!in_group(asset)) return;
            const auto found = std::ranges::lower_bound(flows.support, column, {}, &Entry::index);
            resting[arrival].add(column, found != flows.support.end() && found->index == column ? found->value : 0, -1);
        };
        for (int column = model.first_handover(); column < model.first_loan(); ++column)
            take(column, model.handover(column).asset, model.handover(column).timing.first);
        for (int index = 0; index < std::ssize(model.exits); ++index)
            take(model.first_exit() + index, model.exits[index].asset, model.exits[index].arrival);
    }

    std::vector<Sum> loaded;   ///< By event.
    std::vector<Sum> resting;  ///< By arrival.
};

/// One event at one stop, for one group.
class Visit {
public:
    Visit(const Domain& domain, const Tallies& tallies, Event event, double capacity)
        : domain_(domain),
          tallies_(tallies),
          event_(event),
          row_{{}, -capacity},
          room_(capacity * (1 + tolerance::feasibility)) {
        const ConvoyStop& stop = domain.network().stops[domain.network().stop_of[event]];
        subtract(tallies.loaded[event], event == stop.arrival ? 2 : 1);
        for (const ConvoyStop& other : domain.network().stops) {
            if (other.node != stop.node || other.arrival == no_event || other.arrival == event) continue;
            const Timing no_later{other.arrival, event, 0};
            if (domain.times().implies(no_later)) {
                subtract(tallies.resting[other.arrival], 1);
            } else if (domain.times().fits(no_later)) {
                unordered_.push_back(other.arrival);
            }
        }
    }

    void examine(const std::vector<Period>& times, Crowding& crowding) {
        if (room_ < 0) return crowding.rows.push_back(std::move(row_));
        std::erase_if(unordered_, [&](Event other) {
            return times[other] > times[event_] || tallies_.resting[other].vehicles <= tolerance::integer;
        });
        for (const Event other : unordered_) room_ -= tallies_.resting[other].vehicles;
        if (room_ >= 0) return;
        for (const Event other : unordered_) add_order_split(domain_, {other, event_, 0}, crowding.splits);
    }

private:
    void subtract(const Tallies::Sum& sum, float times) {
        for (const auto& [flow, factor] : sum.terms) row_.terms.push_back({flow, -times * factor});
        room_ -= times * sum.vehicles;
    }

    const Domain& domain_;
    const Tallies& tallies_;
    Event event_;
    Cut row_;
    double room_;
    std::vector<Event> unordered_;  ///< Arrivals that may come before the event or after it.
};

}  // namespace

void add_exits(LegModel& model, ModelRows& rows) {
    const Problem& problem = model.problem();
    for (const ConvoyStop& stop : model.network.stops) {
        for (const AssetId asset : problem.assets.ids()) {
            if (stop.arrival == no_event || !rows.has_vehicles(asset, stop.arrival) ||
                problem.nodes[stop.node].capacity[problem.assets[asset].group] == infinity)
                continue;
            const double cost = cost_of_leaving(model.transport(), asset, stop.node);
            if (cost == infinity) continue;
            const std::array entries{Entry{rows.vehicle_row(asset, stop.arrival), -1}};
            model.program.add_column(cost, 0, 2 * model.network.greatest_need[stop.convoy][asset], entries);
            model.exits.push_back({asset, stop.arrival});
        }
    }
}

Crowding find_crowding(const LegModel& model, const Domain& domain, const Flows& flows, const LegTimetable& timetable) {
    Crowding crowding;
    if (model.exits.empty()) return crowding;
    const LegNetwork& network = model.network;
    const std::vector<Period> times = event_times(network, timetable);
    for (const GroupId group : model.problem().groups.ids()) {
        const Tallies tallies(model, flows, group);
        for (Event event = 1; event < network.events(); ++event) {
            const double capacity = model.problem().nodes[network.stops[network.stop_of[event]].node].capacity[group];
            if (capacity < infinity && tallies.loaded[event].vehicles > 0)
                Visit(domain, tallies, event, capacity).examine(times, crowding);
        }
    }
    return crowding;
}

}  // namespace muster::legs
