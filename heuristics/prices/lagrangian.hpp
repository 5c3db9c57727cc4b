#pragma once

#include <deque>
#include <vector>

#include "muster/heuristics/prices/price_grid.hpp"

namespace muster::lns {

/// A quick bound for any number of convoys. Given a price for a vehicle of each fleet at each place and period, each
/// convoy takes its cheapest route, times and loadings alone, and each pool sends vehicles wherever they are worth more
/// than they cost. Capacities, precedences and whole numbers are relaxed. Any prices give a bound; better ones come
/// from fictitious play between the convoys and the fleets' flows.
class LagrangianBound {
public:
    /// Every convoy must have a route.
    LagrangianBound(const Catalog& catalog, const StopToken& stop_token);

    /// One round. Returns its work in ticks.
    std::int64_t improve();
    /// In LP units.
    [[nodiscard]] double bound() const { return best_; }
    /// What the mean of the convoys' answers would cost if convoys could be split: about where the bound is heading.
    [[nodiscard]] double ceiling() const { return ceiling_; }
    /// Where grids do not suit the problem, the prices stay 0, and a second round would gain nothing.
    [[nodiscard]] bool is_final() const { return rounds_ > 0 && prices_.empty(); }
    [[nodiscard]] int rounds() const { return rounds_; }

private:
    using Needs = std::vector<std::vector<double>>;
    /// By fleet, then by place and period.
    using Grids = std::vector<std::vector<double>>;

    [[nodiscard]] double price(int fleet, int place, Period time) const {
        return prices_.empty() ? 0 : prices_[fleet][place * horizon_ + time];
    }
    [[nodiscard]] double gain_of_pools() const;
    double respond(const legs::Convoy& convoy, double weight);
    void update_prices(double weight);

    const Catalog& catalog_;
    std::size_t horizon_;
    std::deque<Needs> store_;
    Table<LegId, const Needs*> needs_;  ///< Every loading needs at least some mixture of these.
    Grids prices_, taken_, given_;      ///< Empty where grids do not suit the problem.
    double running_cost_ = 0;           ///< Of the mean answer, as are `taken_` and `given_`.
    double best_ = 0, ceiling_ = infinity;
    int rounds_ = 0;
    std::int64_t ticks_ = 0;
};

}  // namespace muster::lns
