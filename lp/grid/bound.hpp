#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/grid/program.hpp"

namespace muster::grid {

/// A lower bound for any number of convoys, which rises with the work that it is given. It takes turns: PDHG improves
/// the prices, and the convoys' cheapest trips at those prices prove a bound and bring new columns.
class GridBound {
public:
    explicit GridBound(std::shared_ptr<const legs::LegBase> base, const Kernels& kernels = available_kernels().back());

    /// Works for about so many ticks, and returns how many. The bounds do not depend on how the work is cut up.
    std::int64_t advance(std::int64_t ticks, const StopToken& stop_token);

    /// In money.
    [[nodiscard]] double bound() const { return best_ * base_->network.transport->cost_unit; }
    /// Whether more work is of no use.
    [[nodiscard]] bool finished() const { return finished_; }
    /// The work that it deserves for each tick of the heuristics, while the search has this bound and this plan.
    [[nodiscard]] double share(double known_bound, double cost) const;
    /// Null before the first slice, and where the grid is too large.
    [[nodiscard]] const Program* program() const { return program_ ? &*program_ : nullptr; }

private:
    std::int64_t begin(const StopToken& stop_token);
    std::int64_t begin_pricing();
    std::int64_t price_next_convoy();
    std::int64_t end_pricing();

    std::shared_ptr<const legs::LegBase> base_;
    GridTuning tuning_;
    Kernels kernels_;
    std::optional<Model> model_;
    std::optional<Program> program_;

    std::optional<Prices> prices_;  ///< While the convoys are being priced.
    int priced_ = 0;
    double trips_ = 0, gain_ = 0;

    double steps_ = 0;
    double best_ = 0;
    std::vector<double> history_;  ///< The best bound after each pricing.
    double value_ = infinity;      ///< Of the LP: about where the bound is heading.
    int settled_ = 0;              ///< Pricings in a row that found the bound at that value.
    bool finished_ = false;
};

}  // namespace muster::grid
