#include "muster/heuristics/grid_lane.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace muster {

/// A dive fixes no services, so it is of no use where whole vehicles are shared.
GridLane::GridLane(const std::shared_ptr<const legs::LegBase>& base)
    : grid_(base),
      tuning_{base->techniques.tuner},
      allowed_(base->network.problem().assets.size(), 1),
      dive_share_(grid::needs_links(base->network) || !base->techniques.annealing ? 0 : tuning_.share) {}

bool GridLane::is_ripe() const { return grid_.finished() || grid_.error() <= tuning_.error * grid_.bound(); }

void GridLane::earn(std::int64_t ticks, std::int64_t most, double known_bound, double cost, Random& random) {
    const auto add = [ticks, most](std::int64_t& credit, double share) {
        credit = std::min<std::int64_t>(credit + std::llround(share * static_cast<double>(ticks)), most);
    };
    if (!grid_.usable()) return;
    if (!dive_ && is_ripe() && grid_.between_rounds() && dive_share_ > 0)
        dive_.emplace(grid_, allowed_, dives_++ == 0 ? 0 : tuning_.noise, random.next());
    if (raises_bound_ || (dive_share_ > 0 && !is_ripe())) add(bound_credit_, grid_.share(known_bound, cost));
    if (dive_) add(dive_credit_, dive_share_);
}

std::vector<std::function<void(Work&)>> GridLane::tasks(const StopToken& stop_token,
                                                        const grid::InParallel& in_parallel) {
    std::vector<std::function<void(Work&)>> tasks;
    if (bound_credit_ > 0 && !grid_.finished())
        tasks.emplace_back([&](Work& work) { work.ticks = raise_bound(stop_token, in_parallel); });
    if (dive_ && dive_credit_ > 0) {
        tasks.emplace_back([&](Work& work) {
            work.ticks = dive_->advance(dive_credit_, stop_token, in_parallel);
            dive_credit_ -= work.ticks;
        });
    }
    return tasks;
}

std::int64_t GridLane::raise_bound(const StopToken& stop_token, const grid::InParallel& in_parallel) {
    std::int64_t spent = 0;
    while (spent < bound_credit_ && !grid_.finished() && !stop_token.requested()) {
        spent += grid_.finish_round(bound_credit_ - spent, stop_token, in_parallel);
        // A dive can start only from here.
        if (!dive_ && dive_share_ > 0 && grid_.between_rounds() && is_ripe()) break;
    }
    bound_credit_ -= spent;
    return spent;
}

std::optional<grid::Sketch> GridLane::take_sketch() {
    if (!dive_ || !dive_->finished()) return std::nullopt;
    std::optional<grid::Sketch> sketch = dive_->sketch();
    dive_.reset();
    dive_credit_ = 0;
    dive_share_ *= tuning_.fading;
    return sketch;
}

}  // namespace muster
