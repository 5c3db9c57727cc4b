#include "muster/heuristics/prices/lagrangian.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "muster/heuristics/prices/price_grid.hpp"
#include "muster/lp/sharing/pooling.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// Round r of fictitious play has the weight c / (r + c) in the means, so that the first rounds are soon forgotten.
constexpr double forgetting_of_answers = 6, forgetting_of_prices = 1.5;
/// Fewer vehicles than this in the mean answer are left out of the flows.
constexpr double least_demand = 1e-4;

/// For each shared fleet, weights on the dimensions that add up to 1, and favour those that are loaded most. Measured
/// by them, needs add up, so that sharing saves nothing more, and none is overstated.
std::vector<Usage> measures_of(const Catalog& catalog) {
    std::vector<Usage> totals(catalog.fleets.size());
    for (const LoadingSet& set : catalog.sets) {
        for (const Loading& loading : set.loadings) {
            for (std::size_t k = 0; k < set.fleets.size(); ++k) {
                for (int d = 0; d < dimensions; ++d)
                    totals[set.fleets[k]][d] += loading.loads[k][d] / static_cast<double>(set.loadings.size());
            }
        }
    }
    for (Usage& weights : totals) {
        const double sum = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
        for (double& weight : weights) weight = sum > 0 ? weight * weight / sum : 0;
    }
    return totals;
}

std::vector<std::vector<double>> least_needs(const Catalog& catalog, const LegOption& leg, bool pooled,
                                             const std::vector<Usage>& measures, const StopToken& stop_token) {
    std::vector<AssetId> leaders;
    leaders.reserve(leg.set->fleets.size());
    for (const int fleet : leg.set->fleets) leaders.push_back(catalog.fleets[fleet].leader);
    std::vector<legs::VehicleClass> classes = legs::vehicle_classes(catalog.transport(), leg.convoy, leaders, false);
    for (std::size_t k = 0; k < classes.size(); ++k) {
        if (!pooled || !catalog.fleets[leg.set->fleets[k]].shared) continue;
        for (Stowage& item : classes[k].items)
            item.usage = {
                std::inner_product(item.usage.begin(), item.usage.end(), measures[leg.set->fleets[k]].begin(), 0.0)};
    }
    std::vector<std::vector<double>> needs;
    for (legs::Pattern& pattern : catalog.base->patterns.corners(classes, stop_token))
        needs.push_back(std::move(pattern.vehicles));
    if (!needs.empty()) return needs;
    // There are too many corners, so only the items that have no choice count.
    needs.emplace_back();
    for (int k = 0; k < std::ssize(classes); ++k)
        needs.back().push_back(std::ranges::max(legs::separable_loads(classes, k).front()));
    return needs;
}

}  // namespace

LagrangianBound::LagrangianBound(const Catalog& catalog, const StopToken& stop_token)
    : catalog_(catalog), horizon_(catalog.problem().horizon) {
    const std::vector<Usage> measures = measures_of(catalog);
    std::map<std::pair<const LoadingSet*, bool>, const Needs*> known;
    for (const LegId id : catalog.legs.ids()) {
        const bool pooled = catalog.network().legs[id].pooling != legs::Pooling::none;
        const Needs*& needs = known[{catalog.legs[id].set, pooled}];
        if (needs == nullptr)
            needs = &store_.emplace_back(least_needs(catalog, catalog.legs[id], pooled, measures, stop_token));
        needs_.push_back(needs);
    }
    ticks_ = 10 * std::ssize(store_);
    if (PriceGrid::suits(catalog))
        prices_ = taken_ = given_ = Grids(catalog.fleets.size(), std::vector<double>(catalog.places.size() * horizon_));
}

std::int64_t LagrangianBound::improve() {
    const double weight = forgetting_of_answers / (rounds_ + forgetting_of_answers);
    for (Grids* grids : {&taken_, &given_}) {
        for (std::vector<double>& grid : *grids) {
            for (double& vehicles : grid) vehicles *= 1 - weight;
        }
    }
    running_cost_ *= 1 - weight;
    double paid = 0;
    for (const legs::Convoy& convoy : catalog_.network().convoys) paid += respond(convoy, weight);
    best_ = std::max(best_, paid * (1 - tolerance::bound_safety) - gain_of_pools() * (1 + tolerance::bound_safety));
    if (prices_.empty()) ceiling_ = best_;
    if (!prices_.empty()) update_prices(forgetting_of_prices / (rounds_ + forgetting_of_prices));
    ++rounds_;
    return std::exchange(ticks_, 0) + 1;
}

double LagrangianBound::gain_of_pools() const {
    double sum = 0;
    for (int fleet = 0; fleet < std::ssize(catalog_.fleets); ++fleet) {
        for (const Pool& pool : catalog_.fleets[fleet].pools) {
            double gain = 0;
            for (int place = 0; place < std::ssize(catalog_.places); ++place) {
                for (const legs::Path& path : pool.paths[place]) {
                    // Prices and rebates only fall with time.
                    const Period time = pool.ready + path.time;
                    if (time < catalog_.problem().horizon)
                        gain = std::max(gain, price(fleet, place, time) - catalog_.draw_cost(pool, place, time));
                }
            }
            sum += pool.count * std::max(gain, 0.0);
        }
    }
    return sum;
}

/// A shortest path in the convoy's time-expanded network of legs. Adds it to the mean answer, and returns its cost.
double LagrangianBound::respond(const legs::Convoy& convoy, double weight) {
    struct Label {
        double cost = infinity;
        LegId leg{};
        Period start = 0;
        const std::vector<double>* needs = nullptr;
    };
    Period first = never;
    Period last = 0;
    for (const LegId id : convoy.legs) {
        if (catalog_.legs[id].earliest > catalog_.legs[id].latest) continue;
        first = std::min(first, catalog_.legs[id].earliest);
        last = std::max(last, catalog_.legs[id].latest + catalog_.legs[id].time);
    }
    std::vector<Label> labels(static_cast<std::size_t>(last + 1 - first) * convoy.stops());
    const auto label = [&](StopId stop, Period time) -> Label& {
        return labels[(time - first) * convoy.stops() + stop.index - convoy.origin.index];
    };
    std::vector<double> rates;
    label(convoy.destination, last).cost = 0;
    for (Period time = last - 1; time >= first; --time) {
        for (int position = 0; position < convoy.stops(); ++position) {
            const StopId stop = convoy.stop(position);
            Label& best = label(stop, time) = label(stop, time + 1);
            for (const LegId id : catalog_.out[stop]) {
                const LegOption& leg = catalog_.legs[id];
                if (time < leg.earliest || time > leg.latest) continue;
                rates.clear();
                for (const int fleet : leg.set->fleets)
                    rates.push_back(leg.course->costs[fleet] + price(fleet, leg.tail, time) -
                                    price(fleet, leg.head, time + leg.time));
                for (const std::vector<double>& needs : *needs_[id]) {
                    const double cost = std::inner_product(rates.begin(), rates.end(), needs.begin(),
                                                           label(leg.to, time + leg.time).cost);
                    if (cost < best.cost) best = {cost, id, time, &needs};
                }
            }
        }
    }
    ticks_ += 1 + (last - first) * std::ssize(convoy.legs) / 150;
    for (const Label* step = &label(convoy.origin, first); step->needs != nullptr && !prices_.empty();) {
        const LegOption& leg = catalog_.legs[step->leg];
        for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
            const double vehicles = weight * (*step->needs)[k];
            taken_[leg.set->fleets[k]][leg.tail * horizon_ + step->start] += vehicles;
            given_[leg.set->fleets[k]][leg.head * horizon_ + step->start + leg.time] += vehicles;
            running_cost_ += vehicles * leg.course->costs[leg.set->fleets[k]];
        }
        step = &label(leg.to, step->start + leg.time);
    }
    return label(convoy.origin, first).cost;
}

void LagrangianBound::update_prices(double weight) {
    const auto demands_of = [&](const std::vector<double>& grid) {
        std::vector<Demand> demands;
        for (std::size_t cell = 0; cell < grid.size(); ++cell) {
            if (grid[cell] > least_demand)
                demands.push_back(
                    {static_cast<int>(cell / horizon_), static_cast<Period>(cell % horizon_), grid[cell]});
        }
        return demands;
    };
    double cost = running_cost_;
    for (std::size_t index = 0; index < prices_.size(); ++index) {
        const Fleet& fleet = catalog_.fleets[index];
        // A shortage raises the prices step by step. One leap would take many rounds to be forgotten.
        const double shortage_cost = 1.2 * std::max(fleet.worth, 1.0) + 0.85 * std::ranges::max(prices_[index]);
        const FleetFlow flow(catalog_, fleet, demands_of(taken_[index]), demands_of(given_[index]), shortage_cost);
        const PriceGrid grid(catalog_, fleet, flow.prices());
        for (std::size_t cell = 0; cell < grid.all().size(); ++cell)
            prices_[index][cell] += weight * (grid.all()[cell] - prices_[index][cell]);
        cost += flow.cost();
        ticks_ += flow.ticks() + 2 * PriceGrid::ticks(catalog_);
    }
    ceiling_ = cost;
}

}  // namespace muster::lns
