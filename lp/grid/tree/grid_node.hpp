#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/grid/bound.hpp"

namespace muster::grid {

/// What was done on the grid before the tree began. It is left once, before the root is begun, so runs still repeat.
class RootStart {
public:
    void leave(GridBound grid) {
        const std::scoped_lock lock(mutex_);
        grid_.emplace(std::move(grid));
    }
    [[nodiscard]] std::optional<GridBound> copy() const {
        const std::scoped_lock lock(mutex_);
        return grid_;
    }

private:
    mutable std::mutex mutex_;
    std::optional<GridBound> grid_;
};

/// The tree on the grid, which docs/grid.md describes. It hands subtrees on to the legs. `start` may be null.
std::shared_ptr<const Relaxation> make_grid_relaxation(std::shared_ptr<const legs::LegBase> base,
                                                       std::shared_ptr<const RootStart> start);

}  // namespace muster::grid
