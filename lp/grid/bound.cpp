#include "muster/lp/grid/bound.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::grid {
namespace {

constexpr std::size_t rounds_for_error = 2;
/// Rounds before the bound's progress is judged, and the part of the gap that it must hope to close.
constexpr int least_rounds = 24;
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

std::int64_t GridBound::advance(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel) {
    std::int64_t spent = 0;
    while (spent < ticks && !finished() && !stop_token.requested()) spent += work(stop_token, in_parallel);
    return spent;
}

std::int64_t GridBound::finish_round(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel) {
    std::int64_t spent = 0;
    while (spent < ticks && usable() && !stop_token.requested() && (spent == 0 || !between_rounds()))
        spent += work(stop_token, in_parallel);
    return spent;
}

/// One small piece of work, of at least a tick.
std::int64_t GridBound::work(const StopToken& stop_token, const InParallel& in_parallel) {
    const bool convoys_left = convoy_ < std::ssize(region_.journeys);
    switch (phase_) {
        case Phase::unbuilt:
            return build(stop_token);
        case Phase::resting:
            return history_.empty() ? begin_pricing() : restart();
        case Phase::stepping:
            return pdhg_ && !pdhg_->finished() ? pdhg_->step(program_->lp(), kernels_, in_parallel) : begin_pricing();
        case Phase::pricing:
            if (convoys_left) return price_next_convoys(in_parallel);
            end_pricing();
            break;
        case Phase::closing:
            return convoys_left ? close_next_convoy() : end_round();
        case Phase::useless:
            break;
    }
    return 1;
}

std::int64_t GridBound::build(const StopToken& stop_token) {
    auto model = std::make_shared<const Model>(*base_, stop_token);
    if (stop_token.requested()) return 1;
    const double running = price_free_bound(*model);
    // That a convoy has no route is left for the legs to say.
    if (running < infinity) best_ = running;
    model_ = std::move(model);
    phase_ = running == infinity || model_->journeys.empty() || model_->cells() > tuning_.most_cells ? Phase::useless
                                                                                                     : Phase::resting;
    if (usable()) {
        region_ = Region(*model_);
        program_.emplace(*model_, typical_cost(*model_, running), tuning_);
    }
    return 1 + model_->ticks;
}

void GridBound::restrict_to(std::span<const Decision> decisions) {
    for (const Decision& decision : decisions) region_.apply(*model_, Rule::decode(*model_, decision));
    if (region_.crossed()) {
        best_ = infinity;
        return;
    }
    program_->restrict_to(region_);
    history_.clear();
    steps_ = tuning_.child_steps;
}

void GridBound::fix(std::span<const std::pair<int, std::span<const TimedMove>>> trips, int steps) {
    for (const auto& [convoy, trip] : trips) {
        std::vector<Move>& moves = region_.journeys[convoy].moves;
        std::ranges::for_each(moves, &Move::close);
        for (const auto [move, start] : trip) moves[move].first = moves[move].last = start;
    }
    program_->restrict_to(region_);
    steps_ = steps;
}

std::int64_t GridBound::restart() {
    phase_ = Phase::stepping;
    const int steps = static_cast<int>(steps_);
    steps_ = std::min<double>(steps_ * tuning_.growth, tuning_.most_steps);
    return pdhg_.emplace(program_->lp(), steps, tuning_.pdhg).first_ticks();
}

std::int64_t GridBound::begin_pricing() {
    phase_ = Phase::pricing;
    pdhg_.reset();
    value_ = program_->objective();
    shortfall_ = program_->lp().review().shortfall * program_->unit();
    gain_ = make_valid(*model_, region_, prices_.emplace(program_->prices(region_)));
    convoy_ = 0;
    trips_ = widest_choice_ = 0;
    constexpr double cells_per_tick = 300;
    return 1 + std::llround((model_->cells() + static_cast<double>(program_->lp().cells())) / cells_per_tick);
}

/// The trips of different convoys can be found at the same time. They enter the LP in order.
std::int64_t GridBound::price_next_convoys(const InParallel& in_parallel) {
    constexpr std::size_t most_parts = 32, moves_of_part = 300;
    std::vector<int> parts{convoy_};
    for (std::size_t next = convoy_, moves = 0; next < region_.journeys.size() && parts.size() <= most_parts;) {
        moves += region_.journeys[next++].moves.size();
        if (moves < moves_of_part && next < region_.journeys.size()) continue;
        parts.push_back(static_cast<int>(next));
        moves = 0;
    }
    std::vector<std::optional<Trips>> found(parts.back() - parts.front());
    run_parts(parts.size() - 1, in_parallel, [&](std::size_t part) {
        for (int convoy = parts[part]; convoy < parts[part + 1]; ++convoy)
            found[convoy - parts.front()].emplace(*model_, region_, *prices_, convoy, kernels_);
    });
    std::int64_t ticks = 0;
    for (std::optional<Trips>& trips : found) ticks += take_in(*trips);
    return ticks;
}

std::int64_t GridBound::take_in(Trips& trips) {
    trips_ += trips.least();
    program_->revise(convoy_, trips);
    std::vector<Move>& moves = region_.journeys[convoy_++].moves;
    for (int move = 0; move < std::ssize(moves); ++move) {
        if (trips.through(move) < infinity) {
            widest_choice_ = std::max(widest_choice_, trips.through(move) - trips.least());
        } else if (moves[move].open()) {
            moves[move].close();
            region_changed_ = true;
        }
    }
    return trips.ticks();
}

void GridBound::end_pricing() {
    const double proved = proved_bound(trips_, gain_);
    if (std::isfinite(proved) || trips_ == infinity) best_ = std::max(best_, trips_ == infinity ? infinity : proved);
    phase_ = Phase::closing;
    const double slack = cutoff_ - proved;
    if (best_ < cutoff_ && slack < std::min(widest_choice_, tuning_.closing_step * closing_slack_)) {
        closing_slack_ = slack;
        convoy_ = 0;
    }
}

/// A trip that is dearer than its convoy's cheapest lifts the bound by the difference.
std::int64_t GridBound::close_next_convoy() {
    Trips trips(*model_, region_, *prices_, convoy_, kernels_);
    const double most = trips.least() + closing_slack_ / (1 - 2 * tolerance::bound_safety);
    double excluded = infinity;
    std::vector<Move>& moves = region_.journeys[convoy_++].moves;
    for (int index = 0; index < std::ssize(moves); ++index) {
        const PeriodRange starts = trips.starts_below(index, most, excluded);
        moves[index].first = starts.first;
        moves[index].last = starts.last;
    }
    if (excluded < infinity) discarded_ = std::min(discarded_, proved_bound(trips_ - trips.least() + excluded, gain_));
    region_changed_ = true;
    return trips.ticks();
}

std::int64_t GridBound::end_round() {
    phase_ = Phase::resting;
    prices_.reset();
    // The first round takes no steps.
    history_.push_back({best_, value_, history_.empty() ? infinity : std::abs(value_ - best_) + shortfall_});
    if (!std::exchange(region_changed_, false)) return 1;
    program_->restrict_to(region_);
    return 1 + static_cast<std::int64_t>(region_.moves()) / 50;
}

double GridBound::error() const {
    if (history_.size() < rounds_for_error) return infinity;
    return unit() * std::ranges::max(std::span(history_).last(rounds_for_error), {}, &Round::error).error;
}

double GridBound::recent_gain() const {
    return history_.empty() ? 0 : unit() * (best_ - history_[(history_.size() - 1) * 3 / 4].best);
}

bool GridBound::finished() const {
    return !usable() || (between_rounds() && (best_ >= cutoff_ || error() <= tuning_.gap * bound()));
}

double GridBound::share(double known_bound, double cost) const {
    if (finished()) return 0;
    if (rounds() < least_rounds) return tuning_.share;
    const double known = std::max(known_bound, bound());
    const double gap = std::min(cost, 2 * known) - known;
    // It may rise by as much again as it has lately, or to the LP's value.
    const double hope = std::max(bound() + recent_gain(), (best_ + history_.back().value) / 2 * unit()) - known;
    return gap > 0 && hope > marked_part * gap ? tuning_.share : tuning_.least_share;
}

std::size_t GridBound::bytes() const {
    return sizeof(*this) + region_.moves() * sizeof(Move) + (program_ ? program_->lp().bytes() : 0);
}

}  // namespace muster::grid
