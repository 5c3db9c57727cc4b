#include "muster/lp/grid/bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace muster::grid {
namespace {

constexpr int settled_pricings = 3;
/// Pricings before the bound's progress is judged, and the part of the gap that it must hope to close.
constexpr std::size_t least_pricings = 24;
constexpr double marked_part = 0.05;

/// The unit of cost in which PDHG starts best: half of what a convoy pays for its runs and for a part of its vehicles.
double typical_cost(const Model& model, double running) {
    double fixed = 0;
    for (const Fleet& fleet : model.fleets) {
        for (const Pool& pool : fleet.pools)
            fixed += pool.fixed_cost * model.kinds[fleet.kind].need / static_cast<double>(fleet.pools.size());
    }
    const double cost =
        running / static_cast<double>(model.journeys.size()) + 0.25 * fixed / static_cast<double>(model.fleets.size());
    return cost > 0 ? cost / 2 : 1;
}

}  // namespace

GridBound::GridBound(std::shared_ptr<const legs::LegBase> base, const Kernels& kernels)
    : base_(std::move(base)), tuning_{base_->techniques.tuner}, kernels_(kernels), steps_(tuning_.first_steps) {}

std::int64_t GridBound::advance(std::int64_t ticks, const StopToken& stop_token) {
    std::int64_t spent = 0;
    while (spent < ticks && !finished_ && !stop_token.requested()) {
        if (!model_) {
            spent += begin(stop_token);
        } else if (program_->solver().steps_left() > 0) {
            spent += program_->solver().step();
        } else if (!prices_) {
            spent += begin_pricing();
        } else {
            spent += priced_ < std::ssize(model_->journeys) ? price_next_convoy() : end_pricing();
        }
    }
    return spent;
}

std::int64_t GridBound::begin(const StopToken& stop_token) {
    const Model& model = model_.emplace(*base_, stop_token);
    const double running = stop_token.requested() ? infinity : price_free_bound(model);
    // That a convoy has no route is left for the tree to say.
    if (running < infinity) best_ = running;
    finished_ = running == infinity || model.journeys.empty() || model.cells() > tuning_.most_cells;
    if (!finished_) program_.emplace(model, typical_cost(model, running), tuning_, kernels_);
    return 1 + model.ticks;
}

std::int64_t GridBound::begin_pricing() {
    value_ = program_->objective();
    gain_ = make_valid(*model_, prices_.emplace(program_->prices()));
    priced_ = 0;
    trips_ = 0;
    if (program_->solver().wake_rows() > 0) settled_ = 0;
    constexpr double cells_per_tick = 250;
    return 1 + std::llround((model_->cells() + static_cast<double>(program_->solver().cells())) / cells_per_tick);
}

std::int64_t GridBound::price_next_convoy() {
    Trips trips(*model_, *prices_, priced_, kernels_);
    trips_ += trips.least();
    program_->revise(priced_++, trips);
    return trips.ticks();
}

std::int64_t GridBound::end_pricing() {
    prices_.reset();
    const double proved = proved_bound(trips_, gain_);
    if (std::isfinite(proved)) best_ = std::max(best_, proved);
    history_.push_back(best_);
    settled_ = std::abs(value_ - best_) <= tuning_.gap * best_ ? settled_ + 1 : 0;
    finished_ = settled_ >= settled_pricings || trips_ == infinity;
    const int steps = static_cast<int>(steps_);
    steps_ = std::min<double>(steps_ * tuning_.growth, tuning_.most_steps);
    return program_->solver().restart(steps);
}

double GridBound::share(double known_bound, double cost) const {
    if (finished_) return 0;
    if (history_.size() < least_pricings) return tuning_.share;
    const double unit = base_->network.transport->cost_unit;
    const double known = std::max(known_bound, bound());
    const double gap = std::min(cost, 2 * known) - known;
    // It may rise by as much again as it has lately, or to the LP's value.
    const double lately = best_ - history_[history_.size() * 3 / 4];
    const double hope = std::max(best_ + lately, (best_ + value_) / 2) * unit - known;
    return gap > 0 && hope > marked_part * gap ? tuning_.share : tuning_.least_share;
}

}  // namespace muster::grid
