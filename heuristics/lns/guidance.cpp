#include "muster/heuristics/lns/guidance.hpp"

#include <algorithm>
#include <cmath>

#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// The part of a run after which there is no rent.
constexpr double end_of_rent = 0.7;

/// A vehicle's fixed cost, written off evenly over the horizon.
std::vector<double> even_prices(const Catalog& catalog, const Fleet& fleet) {
    const int horizon = catalog.problem().horizon;
    std::vector<double> prices(catalog.places.size() * horizon);
    for (std::size_t cell = 0; cell < prices.size(); ++cell)
        prices[cell] = fleet.worth * (1 - static_cast<double>(cell % horizon) / horizon);
    return prices;
}

}  // namespace

std::shared_ptr<const Guide> next_guide(const Board& board, const std::vector<std::vector<Demand>>& duals,
                                        const Guidance& guidance, double done, const AnnealingTuning& tuning) {
    const Catalog& catalog = board.catalog();
    std::vector<double> hauls(catalog.fleets.size());
    for (const Service& service : board.services()) {
        for (const Haul& haul : service.hauls) ++hauls[haul.fleet];
    }
    Guide guide = board.guide() != nullptr ? *board.guide() : Guide{hauls, Prices(hauls.size())};
    guide.rent = guidance.rent / catalog.problem().horizon * std::max(0.0, 1 - done / end_of_rent);
    for (std::size_t index = 0; index < hauls.size(); ++index) {
        const Fleet& fleet = catalog.fleets[index];
        const double share =
            (1 - guidance.exact_services / (hauls[index] + tolerance::zero)) * std::lerp(1.0, tuning.last_share, done);
        guide.shares[index] = share > 0 && PriceGrid::suits(catalog) ? share : 0;
        if (guide.shares[index] == 0) continue;
        std::vector<double>& prices = guide.prices[index];
        if (prices.empty()) prices = even_prices(catalog, fleet);
        const PriceGrid grid(catalog, fleet, duals[index]);
        // A shortage raises the prices step by step. One leap would take long to be forgotten.
        const double most = std::ranges::max(prices) + fleet.value;
        const double scale = most / std::max(most, std::ranges::max(grid.all()));
        for (std::size_t cell = 0; cell < prices.size(); ++cell)
            prices[cell] += tuning.price_step * (scale * grid.all()[cell] - prices[cell]);
        board.add_steps(2 * steps_per_tick * PriceGrid::ticks(catalog));
    }
    return std::make_shared<const Guide>(std::move(guide));
}

}  // namespace muster::lns
