#include "muster/heuristics/prices/price_grid.hpp"

#include <algorithm>

namespace muster::lns {

PriceGrid::PriceGrid(const Catalog& catalog, const Fleet& fleet, std::span<const Demand> departures)
    : horizon_(catalog.problem().horizon), prices_(catalog.places.size() * horizon_) {
    // Pareto-optimal runs obey the triangle inequality, so one run from each place is enough.
    for (const auto& [target, time, price] : departures) {
        for (int place = 0; place < std::ssize(catalog.places); ++place) {
            for (const legs::EmptyRuns::Option& run : fleet.empty_runs.between(place, target)) {
                if (run.time > time) break;
                double& known = prices_[place * horizon_ + time - run.time];
                known = std::max(known, price - run.cost);
            }
        }
    }
    for (std::size_t cell = prices_.size() - 1; cell > 0; --cell) {
        if (cell % horizon_ != 0) prices_[cell - 1] = std::max(prices_[cell - 1], prices_[cell]);
    }
}

std::int64_t PriceGrid::ticks(const Catalog& catalog) {
    return 1 + std::ssize(catalog.places) * catalog.problem().horizon / 100;
}

bool PriceGrid::suits(const Catalog& catalog) {
    constexpr std::size_t most_cells = 30'000;
    return catalog.places.size() * catalog.problem().horizon * catalog.fleets.size() <= 4 * most_cells;
}

}  // namespace muster::lns
