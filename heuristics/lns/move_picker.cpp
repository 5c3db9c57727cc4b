#include "muster/heuristics/lns/move_picker.hpp"

#include <algorithm>

namespace muster::lns {
namespace {

constexpr int picks_between_weighings = 200;
/// What is left of a record after one weighing.
constexpr double memory_of_moves = 0.98;
/// No move counts as quicker than this many steps, or one that seldom applies would be picked without end.
constexpr double least_steps = 3000;

}  // namespace

MovePicker::MovePicker(const MoveTuning& tuning) : tallies(neighbourhoods().size()), floor_(tuning.least_share) {
    for (std::size_t index = 0; index < neighbourhoods().size(); ++index) {
        for (int size = 1; size <= tuning.most_size; size += 1 + size / 3) arms_.push_back({{index, size}});
    }
}

void MovePicker::reweigh() {
    const auto rate = [](const Arm& arm) { return arm.gain / (arm.steps + least_steps * (1 + arm.tries)); };
    double mean = 0;
    for (const Arm& arm : arms_) mean += rate(arm) / static_cast<double>(arms_.size());
    sums_.clear();
    for (Arm& arm : arms_) {
        const double share = floor_ + (mean > 0 ? rate(arm) / mean : 0);
        const double steps = arm.tries > 0 ? std::max(least_steps, arm.steps / arm.tries) : least_steps * arm.move.size;
        sums_.push_back((sums_.empty() ? 0 : sums_.back()) + share / steps);
        for (double* record : {&arm.gain, &arm.steps, &arm.tries}) *record *= memory_of_moves;
    }
    picks_left_ = picks_between_weighings;
}

MovePicker::Move MovePicker::pick(Random& random) {
    if (picks_left_-- == 0) reweigh();
    last_ = std::ranges::lower_bound(sums_, random.fraction() * sums_.back()) - sums_.begin();
    return arms_[last_].move;
}

void MovePicker::record(bool accepted, double gain, std::int64_t steps) {
    Arm& arm = arms_[last_];
    arm.gain += std::max(gain, 0.0);
    arm.steps += static_cast<double>(steps);
    ++arm.tries;
    MoveTally& tally = tallies[arm.move.neighbourhood];
    ++tally.tried;
    tally.accepted += accepted ? 1 : 0;
    tally.improved += gain > 0 ? 1 : 0;
    tally.steps += steps;
}

}  // namespace muster::lns
