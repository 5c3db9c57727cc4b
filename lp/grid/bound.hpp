#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "muster/lp/grid/pdhg.hpp"
#include "muster/lp/grid/program.hpp"

namespace muster::grid {

/// A lower bound for any number of convoys, which rises with the work that it is given. In each round PDHG improves
/// the prices, and the convoys' cheapest trips at those prices prove a bound and bring new columns. A copy goes on by
/// itself. Costs are in money.
class GridBound {
public:
    explicit GridBound(std::shared_ptr<const legs::LegBase> base, const Kernels& kernels = available_kernels().back());

    /// Works for about so many ticks, or until it has settled, and returns how many. The bounds do not depend on how
    /// the work is cut up.
    std::int64_t advance(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel = {});
    /// The same until a round ends, settled or not.
    std::int64_t finish_round(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel = {});
    [[nodiscard]] bool between_rounds() const { return phase_ == Phase::resting; }

    /// Narrows the region, and starts the count of rounds afresh. It needs a program, and must come between rounds.
    void restrict_to(std::span<const Decision> decisions);
    /// Leaves each of these convoys one trip, and gives the next round so many steps. The same conditions hold.
    void fix(std::span<const std::pair<int, std::span<const TimedMove>>> trips, int steps);
    /// From now on it closes the moves and periods of which every plan costs this much.
    void set_cutoff(double cutoff) { cutoff_ = cutoff / unit(); }

    /// Of the plans in the region, and of those that were left out of it for their cost.
    [[nodiscard]] double bound() const { return best_ * unit(); }
    [[nodiscard]] double discarded_bound() const { return discarded_ * unit(); }
    /// About how far the bound is from the LP's value: the most of the last rounds.
    [[nodiscard]] double error() const;
    /// What the bound has gained in the last quarter of the rounds.
    [[nodiscard]] double recent_gain() const;
    [[nodiscard]] int rounds() const { return static_cast<int>(history_.size()); }
    /// Whether more work is of no use.
    [[nodiscard]] bool finished() const;
    /// The work that it deserves for each tick of the heuristics, while the search has this bound and this plan.
    [[nodiscard]] double share(double known_bound, double cost) const;

    /// Null before the first slice, and where the grid is too large. With a program it has a model and a region too.
    [[nodiscard]] const Program* program() const { return program_ ? &*program_ : nullptr; }
    [[nodiscard]] const Model& model() const { return *model_; }
    [[nodiscard]] const Region& region() const { return region_; }
    [[nodiscard]] const std::shared_ptr<const legs::LegBase>& base() const { return base_; }
    [[nodiscard]] bool usable() const { return phase_ != Phase::useless; }
    [[nodiscard]] std::size_t bytes() const;

private:
    enum class Phase { unbuilt, useless, resting, stepping, pricing, closing };
    struct Round {
        double best = 0, value = 0, error = 0;
    };

    [[nodiscard]] double unit() const { return base_->network.transport->cost_unit; }
    std::int64_t work(const StopToken& stop_token, const InParallel& in_parallel);
    std::int64_t build(const StopToken& stop_token);
    std::int64_t restart();
    std::int64_t begin_pricing();
    std::int64_t price_next_convoys(const InParallel& in_parallel);
    std::int64_t take_in(Trips& trips);
    void end_pricing();
    std::int64_t close_next_convoy();
    std::int64_t end_round();

    std::shared_ptr<const legs::LegBase> base_;
    GridTuning tuning_;
    Kernels kernels_;
    std::shared_ptr<const Model> model_;
    Region region_;
    std::optional<Program> program_;

    Phase phase_ = Phase::unbuilt;
    std::optional<Pdhg> pdhg_;
    std::optional<Prices> prices_;
    int convoy_ = 0;  ///< The next to be priced or closed.
    /// Of the present prices, in the model's units as is all below.
    double trips_ = 0, gain_ = 0, widest_choice_ = 0;
    double value_ = 0, shortfall_ = 0;
    bool region_changed_ = false;

    double steps_ = 0;
    double best_ = 0, cutoff_ = infinity, discarded_ = infinity;
    double closing_slack_ = infinity;  ///< How far the bound was below the cutoff when moves were last closed.
    std::vector<Round> history_;
};

}  // namespace muster::grid
