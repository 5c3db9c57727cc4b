#include "muster/heuristics/annealing/chain.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/annealing/occupancy.hpp"
#include "muster/heuristics/annealing/roster.hpp"
#include "muster/support/random.hpp"

namespace muster::annealing {
namespace {

/// The flows are solved again after each convoy has had its turn, or after so many.
constexpr int most_moves_per_flow = 400;
/// The prices of a move are this much those given, and for the rest a running mean of the flows' duals.
constexpr double weight_of_given_prices = 0.85, weight_of_newest_duals = 0.1;
/// The part of a drawn vehicle's cost beyond its use that a move pays: at the start of a run of `usual_heat`, and at
/// the end. A low part lets the fleet grow for a while, so that one fleet can take over from another.
constexpr double first_thrift = 0.1, last_thrift = 0.65, usual_heat = 0.05;
/// A broken capacity or precedence costs as much as this many convoys, and a missing vehicle as this many others.
constexpr double cost_of_a_violation = 100, cost_of_a_shortage = 20;
constexpr double no_excess = 1e-6;

class ReinsertionChain final : public Chain {
public:
    ReinsertionChain(const Catalog& catalog, const Sequence& start, const Prices& prices, const Cooling& cooling,
                     std::uint64_t seed)
        : catalog_(catalog),
          horizon_(catalog.problem().horizon),
          cooling_(cooling),
          random_(seed),
          occupancy_(catalog, catalog.caution > 0),
          trips_(catalog.convoys()),

          given_(prices),
          recent_(prices),
          prices_(prices) {
        for (const Job& job : start) trips_[catalog.legs[job.leg].convoy].push_back(job);
        for (std::size_t fleet = 0; fleet < prices.size(); ++fleet) {
            rosters_.emplace_back(
                catalog, fleet,
                cost_of_a_shortage * (1 + catalog.fleets[fleet].worth + std::ranges::max(prices[fleet])));
        }
        for (Roster& roster : rosters_) roster.reset({});
        for (const ComponentId convoy : trips_.ids()) {
            const auto late = [&](const Job& job) { return job.start > catalog.legs[job.leg].latest; };
            if (std::ranges::any_of(trips_[convoy], late) && cheapest_trip(convoy, 0)) trips_[convoy] = trip_;
            usable_ = usable_ && std::ranges::none_of(trips_[convoy], late);
            for (const Job& job : trips_[convoy]) excess_ += occupancy_.add(job, 1);
            order_.push_back(convoy);
        }
        next_ = order_.size();
    }

    void advance(std::int64_t until, const StopToken& stop_token) override {
        if (!usable_) flow_ticks_ = until;
        while (ticks() < until && !stop_token.requested()) {
            solve_flows();
            const double temperature = scale_ * cooling_.at(ticks());
            const double first = std::min(last_thrift, first_thrift * usual_heat / cooling_.hot);
            thrift_ = first + (last_thrift - first) * cooling_.done(ticks());
            for (int moves = std::min(catalog_.convoys(), most_moves_per_flow); moves > 0; --moves)
                reinsert(next_convoy(), temperature);
        }
    }

    [[nodiscard]] std::int64_t ticks() const override {
        std::int64_t steps = steps_;
        for (const Roster& roster : rosters_) steps += roster.steps();
        return flow_ticks_ + steps / steps_per_tick;
    }

private:
    static constexpr std::int64_t steps_per_tick = 1300;

    struct Label {
        double cost = infinity;
        Job job{};
    };

    ComponentId next_convoy() {
        if (next_ == order_.size()) {
            for (int last = catalog_.convoys() - 1; last > 0; --last)
                std::swap(order_[last], order_[random_.between(0, last)]);
            next_ = 0;
        }
        return order_[next_++];
    }

    [[nodiscard]] Roster::Duty duty_of(const Job& job, std::size_t k) const {
        const LegOption& leg = catalog_.legs[job.leg];
        return {leg.tail, leg.head, job.start, job.start + leg.time, job.vehicles(*leg.set, k)};
    }

    void solve_flows() {
        std::vector<std::vector<Roster::Duty>> duties(rosters_.size());
        double cost = 0;
        bool feasible = excess_ < no_excess;
        for (const ComponentId convoy : trips_.ids()) {
            feasible = feasible && broken_lags(convoy, end_of(catalog_, trips_[convoy].back())) == 0;
            for (const Job& job : trips_[convoy]) {
                const LegOption& leg = catalog_.legs[job.leg];
                for (std::size_t k = 0; k < leg.costs.size(); ++k) {
                    const int fleet = leg.set->fleets[k];
                    if (job.vehicles(*leg.set, k) <= 0) continue;

                    cost += duties[fleet].emplace_back(duty_of(job, k)).vehicles * leg.costs[k];
                }
            }
        }

        for (std::size_t index = 0; index < rosters_.size(); ++index) {
            const Fleet& fleet = catalog_.fleets[index];
            const FleetFlow flow = rosters_[index].reset(duties[index]);
            const PriceGrid grid(catalog_, fleet, flow.prices());
            const double top = flow.missing() > 0 ? infinity : std::ranges::max(given_[index]) + fleet.worth;
            for (std::size_t cell = 0; cell < grid.all().size(); ++cell) {
                recent_[index][cell] +=
                    weight_of_newest_duals * (std::min(top, grid.all()[cell]) - recent_[index][cell]);
                prices_[index][cell] =
                    weight_of_given_prices * given_[index][cell] + (1 - weight_of_given_prices) * recent_[index][cell];
            }
            cost += flow.cost();

            feasible = feasible && flow.missing() == 0;
            flow_ticks_ += flow.ticks() + 2 * PriceGrid::ticks(catalog_);
        }
        scale_ = std::min(scale_, cost / catalog_.convoys());
        if (!feasible || cost >= best_cost) return;
        best_cost = cost;
        best.clear();
        for (const Trip& trip : trips_) best.insert(best.end(), trip.begin(), trip.end());
        std::ranges::stable_sort(best, {}, &Job::start);
    }

    [[nodiscard]] Period broken_lags(ComponentId convoy, Period arrival) const {
        Period periods = 0;
        for (const auto& [other, lag, after_other] : catalog_.lags[convoy]) {
            const Period later = arrival - end_of(catalog_, trips_[other].back());
            periods += std::max(0, lag - (after_other ? later : -later));
        }
        return periods;
    }

    [[nodiscard]] double usage_price(int fleet, const LegOption& leg, Period start) const {
        return prices_[fleet][leg.tail * horizon_ + start] - prices_[fleet][leg.head * horizon_ + start + leg.time];
    }

    /// What drawn vehicles cost beyond the price of their use.
    [[nodiscard]] double surcharge(double cost, double drawn, double price) const {
        return thrift_ * std::max(0.0, cost - drawn * price);
    }

    /// Puts a trip into the rosters on trial, and returns its cost.
    double try_trip(const Trip& trip) {
        double cost = 0;
        double broken = broken_lags(catalog_.legs[trip.back().leg].convoy, end_of(catalog_, trip.back()));
        for (const Job& job : trip) {
            const LegOption& leg = catalog_.legs[job.leg];
            broken += occupancy_.add(job, 1);
            for (std::size_t k = 0; k < leg.costs.size(); ++k) {
                const Roster::Duty duty = duty_of(job, k);
                if (duty.vehicles <= 0) continue;
                const int fleet = leg.set->fleets[k];
                const double price = usage_price(fleet, leg, job.start);
                const auto [drawn, drawing_cost] = rosters_[fleet].insert(duty);
                cost += duty.vehicles * (leg.costs[k] + price) + surcharge(drawing_cost, drawn, price);
            }
        }
        for (const Job& job : trip) occupancy_.add(job, -1);
        steps_ += 400 * std::ssize(trip);
        return cost + (broken > no_excess ? cost_of_a_violation * scale_ * (1 + broken) : 0);
    }

    void reinsert(ComponentId convoy, double temperature) {
        Trip& trip = trips_[convoy];
        for (const Job& job : trip) {
            const std::vector<int>& fleets = catalog_.legs[job.leg].set->fleets;
            for (std::size_t k = 0; k < fleets.size(); ++k) rosters_[fleets[k]].remove(duty_of(job, k));
            excess_ += occupancy_.add(job, -1);
        }
        double cost = infinity;
        if (cheapest_trip(convoy, temperature)) cost = try_trip(trip_);
        for (Roster& roster : rosters_) roster.undo();

        if (cost < try_trip(trip) - temperature * std::log(1 - random_.fraction())) {
            for (Roster& roster : rosters_) roster.undo();
            trip = trip_;
            try_trip(trip);
        }
        for (Roster& roster : rosters_) roster.commit();
        for (const Job& job : trip) excess_ += occupancy_.add(job, 1);
    }

    /// The best loading of a leg from one start: a corner, or a mixture that just uses up one fleet's idle vehicles.
    void consider(LegId id, Period start, double rest, Label& best) {
        const LegOption& leg = catalog_.legs[id];
        const LoadingSet& set = *leg.set;
        const std::size_t fleets = leg.costs.size();
        const std::size_t width = leg.latest + 1 - leg.earliest;
        const double* idle = &idle_[first_idle_[id.index - first_leg_] + start - leg.earliest];
        rates_.resize(fleets);
        for (std::size_t k = 0; k < fleets; ++k) rates_[k] = usage_price(set.fleets[k], leg, start);
        const auto weigh = [&](const Job& job) {
            double cost = rest;
            for (std::size_t k = 0; k < fleets && cost < best.cost; ++k) {
                const double vehicles = job.vehicles(set, k);
                cost += vehicles * (leg.costs[k] + rates_[k]);
                if (const double drawn = vehicles - idle[k * width]; drawn > 1e-6)
                    cost +=
                        surcharge(rosters_[set.fleets[k]].cost_of_drawing(leg.tail, start, drawn), drawn, rates_[k]);
            }
            if (cost < best.cost) best = {cost, job};
            steps_ += 12 * fleets;
        };
        for (std::size_t one = 0; one < set.loadings.size(); ++one) {
            const auto first = static_cast<std::uint8_t>(one);
            weigh({id, start, first, first});
            for (std::size_t k = 0;
                 k < fleets && one + 1 < set.loadings.size() && !catalog_.problem().variant.whole_vehicles; ++k) {
                const double below = set.loadings[one].vehicles[k] - idle[k * width];
                const double above = set.loadings[one + 1].vehicles[k] - idle[k * width];
                if (below * above < 0)
                    weigh({id, start, first, static_cast<std::uint8_t>(one + 1), 0, below / (below - above)});
            }
        }
    }

    /// A shortest path in the convoy's time-expanded network of legs, with noise on its costs.
    bool cheapest_trip(ComponentId id, double temperature) {
        const legs::Convoy& convoy = catalog_.network().convoys[id];
        Period first = never;
        Period last = 0;
        idle_.clear();
        first_idle_.clear();
        noise_.clear();
        first_leg_ = convoy.legs.front().index;
        for (const LegId leg_id : convoy.legs) {
            const LegOption& leg = catalog_.legs[leg_id];
            first_idle_.push_back(idle_.size());
            noise_.push_back(2 * temperature * random_.fraction());
            if (leg.earliest > leg.latest) continue;
            first = std::min(first, leg.earliest);
            last = std::max(last, leg.latest + leg.time);
            const std::size_t width = leg.latest + 1 - leg.earliest;
            for (const int fleet : leg.set->fleets) {
                idle_.resize(idle_.size() + width);
                rosters_[fleet].count_idle(leg, std::span(idle_).last(width));
            }
        }
        labels_.assign(static_cast<std::size_t>(last + 1 - first) * convoy.stops(), {});
        const auto label = [&](StopId stop, Period time) -> Label& {
            return labels_[(time - first) * convoy.stops() + stop.index - convoy.origin.index];
        };
        label(convoy.destination, last).cost = 0;
        for (Period time = last - 1; time >= first; --time) {
            for (int position = 0; position < convoy.stops(); ++position) {
                const StopId stop = convoy.stop(position);
                Label& best = label(stop, time) = label(stop, time + 1);
                for (const LegId leg_id : catalog_.out[stop]) {
                    const LegOption& leg = catalog_.legs[leg_id];
                    if (time < leg.earliest || time > leg.latest) continue;
                    double rest = label(leg.to, time + leg.time).cost + noise_[leg_id.index - first_leg_] +
                                  2 * temperature * random_.fraction();
                    if (leg.last) rest += cost_of_a_violation * scale_ * broken_lags(id, time + leg.time);
                    if (rest < best.cost) consider(leg_id, time, rest, best);
                }
            }
        }
        steps_ += 8 * (last - first) * std::ssize(convoy.legs);
        trip_.clear();
        for (const Label* step = &label(convoy.origin, first); step->job.leg != LegId();) {
            const LegOption& leg = catalog_.legs[step->job.leg];
            if (std::ranges::any_of(trip_, [&](const Job& job) { return catalog_.legs[job.leg].from == leg.to; }))
                return false;
            step = &label(leg.to, end_of(catalog_, trip_.emplace_back(step->job)));
        }
        return !trip_.empty();
    }

    const Catalog& catalog_;
    std::size_t horizon_;
    Cooling cooling_;
    Random random_;
    Occupancy occupancy_;
    Table<ComponentId, Trip> trips_;
    Prices given_, recent_, prices_;
    std::vector<Roster> rosters_;
    std::vector<ComponentId> order_;
    std::size_t next_ = 0;
    bool usable_ = true;  ///< Every job starts within its window.
    double scale_ = 1e9, excess_ = 0, thrift_ = 1;
    Trip trip_;
    std::vector<Label> labels_;
    std::vector<double> idle_, rates_, noise_;
    std::vector<std::size_t> first_idle_;
    int first_leg_ = 0;
    std::int64_t steps_ = 0, flow_ticks_ = 0;
};

}  // namespace

std::unique_ptr<Chain> make_reinsertion_chain(const Catalog& catalog, const Sequence& start, const Prices& prices,
                                              const Cooling& cooling, std::uint64_t seed) {
    return std::make_unique<ReinsertionChain>(catalog, start, prices, cooling, seed);
}

}  // namespace muster::annealing
