#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/grid/dive.hpp"

namespace muster {

/// The grid's part in the heuristics: it raises its bound, and then dives for boards. It earns its work from the ticks
/// of annealing.
class GridLane {
public:
    explicit GridLane(const std::shared_ptr<const legs::LegBase>& base);

    /// Before a slice in which annealing takes so many ticks, while the search has this bound and this plan. Neither
    /// the bound nor the dive is then owed more than `most`.
    void earn(std::int64_t ticks, std::int64_t most, double known_bound, double cost, Random& random);
    /// A task for each of the two that is owed work. They touch nothing that the other or annealing does.
    std::vector<std::function<void(Work&)>> tasks(const StopToken& stop_token, const grid::InParallel& in_parallel);
    /// Of a dive that has just ended.
    std::optional<grid::Sketch> take_sketch();
    /// That sketch lacked vehicles of this asset, so later dives get fewer.
    void cut(AssetId asset) { allowed_[asset] *= tuning_.cut; }
    /// A dive has led to a better plan.
    void reward() { dive_share_ = tuning_.share; }

    [[nodiscard]] const grid::GridBound& grid() const { return grid_; }
    /// From now on the tree raises the bound.
    void leave_bound_to_tree() { raises_bound_ = false; }

private:
    [[nodiscard]] bool is_ripe() const;
    std::int64_t raise_bound(const StopToken& stop_token, const grid::InParallel& in_parallel);

    grid::GridBound grid_;
    grid::DiveTuning tuning_;
    std::optional<grid::Dive> dive_;
    Table<AssetId, double> allowed_;
    double dive_share_;
    int dives_ = 0;
    bool raises_bound_ = true;
    std::int64_t bound_credit_ = 0, dive_credit_ = 0;
};

}  // namespace muster
