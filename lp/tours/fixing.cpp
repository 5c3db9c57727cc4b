#include "muster/lp/tours/fixing.hpp"

#include <algorithm>
#include <utility>

namespace muster::tours {
namespace {

class Fixer {
public:
    Fixer(const TourModel& model, const Domain& domain, const TourLp& lp, double cutoff)
        : model_(model),
          network_(model.network()),
          domain_(domain),
          lp_(lp),
          periods_(network_.problem().horizon + 1),
          room_(cutoff - lp.proof().value),
          columns_(network_.legs.size()),
          leg_costs_(network_.legs.size(), infinity) {}

    Fixings run() {
        for (const TaskGraph& graph : lp_.graphs().all) cost_tours(graph);
        for (int at = 0; at < lp_.block().program.columns(); ++at) {
            const int column = model_.leg_model_column(lp_.block().columns[at]);
            if (column < model_.leg_model.first_leg_column()) continue;
            const legs::LegColumn& role = model_.leg_model.leg_column(column);
            if (!role.takes_leg || lp_.block().program.upper[at] == 0) continue;
            const double reduced = std::max(0.0, lp_.proof().reduced_costs[at]);
            columns_[role.leg].emplace_back(&role, reduced);
            leg_costs_[role.leg] = std::min(leg_costs_[role.leg], reduced);
        }
        for (const legs::Convoy& convoy : network_.convoys) fix(convoy);
        fixings_.ticks = 1 + labelling_.steps / steps_per_tick;
        return std::move(fixings_);
    }

private:
    /// The least reduced cost of a tour that starts each task in each period. What comes before and after is chosen
    /// apart.
    void cost_tours(const TaskGraph& graph) {
        std::vector<double>& least = tour_costs_[graph.leader];
        least.assign(graph.tasks.size() * periods_, infinity);
        if (graph.tasks.empty()) return;
        const TaskGraph mirror = graph.mirrored();
        labelling_.steps += graph.steps();
        const std::vector<double> prices = lp_.pricing().prices(lp_.proof().duals);
        std::vector<double> before;
        std::vector<double> after;
        for (const AssetId asset : model_.leg_model.families.members(graph.leader)) {
            if (!cost_arrivals(graph, asset, prices, before) || !cost_arrivals(mirror, asset, prices, after)) {
                std::ranges::fill(least, 0);
                return;
            }
            double vehicle = lp_.proof().duals[lp_.pricing().pool_row(asset)];
            if (lp_.block().program.lower[asset.index] == 0)
                vehicle += std::max(0.0, lp_.proof().reduced_costs[asset.index]);
            for (std::size_t index = 0; index < graph.tasks.size(); ++index) {
                const Task& task = graph.tasks[index];
                const double own = vehicle + model_.loaded_cost(asset, task.carriage) - prices[task.carriage];
                for (Period start = task.first_start; start <= task.last_start; ++start) {
                    const double cost = before[index * periods_ + start] + own +
                                        after[index * periods_ + graph.horizon - task.end(start)];
                    least[index * periods_ + start] = std::min(least[index * periods_ + start], std::max(0.0, cost));
                }
                labelling_.steps += task.last_start - task.first_start;
            }
        }
    }

    bool cost_arrivals(const TaskGraph& graph, AssetId asset, std::span<const double> prices,
                       std::vector<double>& costs) {
        if (!labelling_.run(graph, asset, prices, Labelling::Effort::exhaustive)) return false;
        labelling_.arrival_costs(costs);
        return true;
    }

    /// The least reduced cost of a route from the origin to each stop, or from each stop to the destination.
    [[nodiscard]] std::vector<double> route_costs(const legs::Convoy& convoy, bool forwards) const {
        std::vector<double> costs(convoy.stops(), infinity);
        (forwards ? costs.front() : costs.back()) = 0;
        for (bool again = true; std::exchange(again, false);) {
            for (const LegId id : convoy.legs) {
                const legs::Leg& leg = network_.legs[id];
                const double cost = costs[(forwards ? leg.from : leg.to).index - convoy.origin.index] + leg_costs_[id];
                double& known = costs[(forwards ? leg.to : leg.from).index - convoy.origin.index];
                again |= cost < std::exchange(known, std::min(known, cost));
            }
        }
        return costs;
    }

    /// Of a leg's best column and the tours of its vehicles.
    double cost_of_starting(LegId leg, Period start) {
        double least = infinity;
        for (auto [role, cost] : columns_[leg]) {
            for (const auto& [carriage, vehicles] : role->carriages) {
                const int task = lp_.graphs().task_of(carriage);
                cost +=
                    task < 0 || start < model_.first_start[leg]
                        ? infinity
                        : vehicles * tour_costs_[model_.leg_model.carriages[carriage].asset][task * periods_ + start];
            }
            least = std::min(least, cost);
            labelling_.steps += 4;
        }
        return least;
    }

    void fix(const legs::Convoy& convoy) {
        const std::vector<double> before = route_costs(convoy, true);
        const std::vector<double> after = route_costs(convoy, false);
        const legs::TemporalNetwork& times = domain_.times();
        for (int position = 0; position + 1 < convoy.stops(); ++position) {
            const legs::ConvoyStop& stop = network_.stops[convoy.stop(position)];
            Period earliest = never;
            Period latest = -1;
            for (const LegId id : stop.out) {
                if (!domain_.open(id)) continue;
                const legs::Leg& leg = network_.legs[id];
                const double route = before[position] + after[leg.to.index - convoy.origin.index];
                const auto too_dear = [&](Period start) {
                    const double cost = route + cost_of_starting(id, start);
                    if (cost >= room_) fixings_.least_bound = std::min(fixings_.least_bound, lp_.proof().value + cost);
                    return cost >= room_;
                };
                const auto [departure, arrival, time] = leg.timing;
                Period first = times.earliest(departure);
                Period last = std::min(times.latest(departure),
                                       times.latest(arrival) - std::max(time, times.lag(departure, arrival)));
                while (first <= last && too_dear(first)) ++first;
                while (first < last && too_dear(last)) --last;
                if (first > last) {
                    fixings_.decisions.push_back(legs::decide::take_leg(id, false));
                    continue;
                }
                earliest = std::min(earliest, first);
                latest = std::max(latest, last);
            }
            if (latest < 0) continue;
            if (earliest > times.earliest(stop.departure))
                fixings_.decisions.push_back(
                    legs::decide::keep({stop.departure, legs::time_zero, 1 - earliest}, false));
            if (latest < times.latest(stop.departure))
                fixings_.decisions.push_back(legs::decide::keep({legs::time_zero, stop.departure, latest + 1}, false));
        }
    }

    const TourModel& model_;
    const legs::LegNetwork& network_;
    const Domain& domain_;
    const TourLp& lp_;
    std::size_t periods_;
    double room_;
    Labelling labelling_;
    Table<AssetId, std::vector<double>> tour_costs_{model_.pools.size()};  ///< By leader, then by task and period.
    Table<LegId, std::vector<std::pair<const legs::LegColumn*, double>>>
        columns_;  ///< That take the leg, with their reduced costs.
    Table<LegId, double> leg_costs_;
    Fixings fixings_;
};

}  // namespace

Fixings fix_by_reduced_costs(const TourModel& model, const Domain& domain, const TourLp& lp, double cutoff) {
    return lp.proof().duals.empty() ? Fixings{} : Fixer(model, domain, lp, cutoff).run();
}

}  // namespace muster::tours
