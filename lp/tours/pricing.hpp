#pragma once

#include <span>
#include <vector>

#include "muster/lp/clp/dual_bound.hpp"
#include "muster/lp/tours/block.hpp"
#include "muster/lp/tours/labelling.hpp"

namespace muster::tours {

/// Turns any multipliers of a tree node's rows into a proved bound, and into tours that are worth adding.
class Pricing {
public:
    /// All must outlive this.
    Pricing(const TourModel& model, const TaskGraphs& graphs, const Block& block)
        : model_(model), graphs_(graphs), block_(block.program), position_(block.position) {}

    /// Adds each asset's best tours at these multipliers. The bound is empty if `effort` is quick, or the labelling
    /// gave up.
    DualBound price(std::vector<double> duals, Labelling::Effort effort, int most_tours, TourList& tours);
    /// What a vehicle earns on each carriage.
    [[nodiscard]] std::vector<double> prices(std::span<const double> duals) const;
    [[nodiscard]] int pool_row(AssetId asset) const { return position_[model_.leg_model.pool_rows[asset.index]]; }
    [[nodiscard]] bool crowded() const { return labelling_.crowded(); }
    /// The work since the last call.
    std::int64_t take_ticks();

private:
    [[nodiscard]] DualBound prove(std::vector<double> duals) const;

    const TourModel& model_;
    const TaskGraphs& graphs_;
    const LinearProgram& block_;
    const std::vector<int>& position_;
    Labelling labelling_;
};

}  // namespace muster::tours
