#include "muster/lp/tours/pricing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::tours {

std::vector<double> Pricing::prices(std::span<const double> duals) const {
    std::vector<double> earnings(model_.all_carriages());
    for (const TaskGraph& graph : graphs_.all) {
        for (const Task& task : graph.tasks) {
            if (const int row = position_[model_.cover_row(task.carriage)]; row >= 0)
                earnings[task.carriage] = std::max(0.0, duals[row]);
        }
    }
    return earnings;
}

DualBound Pricing::price(std::vector<double> duals, Labelling::Effort effort, int most_tours, TourList& tours) {
    const std::vector<double> earnings = prices(duals);
    const double round_off = tolerance::last_digits * std::accumulate(earnings.begin(), earnings.end(), 0.0);
    bool exact = effort != Labelling::Effort::quick;
    for (const AssetId asset : model_.pools.ids()) {
        exact &= labelling_.run(graphs_.of(asset), asset, earnings, effort, -std::max(0.0, duals[pool_row(asset)]));
        // At this price for a vehicle, no tour has a negative reduced cost.
        duals[pool_row(asset)] = round_off - labelling_.least_cost();
        labelling_.collect(most_tours, tours);
    }
    labelling_.steps += 4 * std::ssize(block_.value);
    return exact ? prove(std::move(duals)) : DualBound{};
}

/// Where a vehicle earns more than its fixed cost, the bound draws the whole pool. Smaller multipliers may then prove
/// more, as in Farley's bound. They leave no tour with a negative reduced cost either, since no cost is negative.
DualBound Pricing::prove(std::vector<double> duals) const {
    DualBound bound = dual_bound(block_, std::move(duals), {}, 1);
    const int assets = model_.pools.count();
    const auto pools_at = [&](double scale) {
        double sum = 0;
        for (int asset = 0; asset < assets; ++asset) {
            const double reduced = block_.cost[asset] - scale * (block_.cost[asset] - bound.reduced_costs[asset]);
            sum += reduced * (reduced > 0 ? block_.lower[asset] : block_.upper[asset]);
        }
        return sum;
    };
    const double rest = bound.value - pools_at(1);
    std::pair best(bound.value, 1.0);
    for (int asset = 0; asset < assets; ++asset) {
        if (bound.reduced_costs[asset] >= 0) continue;
        const double scale = block_.cost[asset] / (block_.cost[asset] - bound.reduced_costs[asset]);
        best = std::max(best, {scale * rest + pools_at(scale), scale});
    }
    if (best.second == 1) return bound;
    for (double& dual : bound.duals) dual *= best.second;
    return dual_bound(block_, std::move(bound.duals), {}, 1);
}

std::int64_t Pricing::take_ticks() { return 1 + std::exchange(labelling_.steps, 0) / steps_per_tick; }

}  // namespace muster::tours
