#include "muster/heuristics/work_share.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// A plan that is cheaper by less than this part is no sign that more will come.
constexpr double marked_gain = 1e-3;
constexpr double highest_floor = 2, most_over_floor = 10;

}  // namespace

void WorkShare::RecentRate::note(double gain, std::int64_t all_ticks) {
    const auto step = static_cast<double>(all_ticks - std::exchange(seen_, all_ticks));
    const double kept = std::max(0.0, 1 - 4 * step / static_cast<double>(all_ticks + 1));
    gain_ = kept * gain_ + (std::isfinite(gain) ? gain : 0);
    ticks_ = kept * ticks_ + step;
}

WorkShare::WorkShare(double columns, const Tuner& tuner) : tuning_{tuner}, columns_(columns) {}

/// The larger the model, the less its tree achieves. So the head start is a moment for four convoys, and over half an
/// hour for four hundred.
CompanionBudget WorkShare::budget() const {
    constexpr double power = 1.5;
    return {.share = std::clamp(columns_ / tuning_.equal_columns, tuning_.lowest, highest_floor),
            .head_start = 1 + static_cast<std::int64_t>(
                                  std::min(tuning_.head_start * std::pow(columns_, power), longest_head_start_))};
}

void WorkShare::remember(std::map<std::string, double>& memory) const {
    memory["spent"] = static_cast<double>(spent_);
    memory["improved_at"] = static_cast<double>(improved_at_);
}

void WorkShare::recall(std::map<std::string, double> memory) {
    spent_ = std::llround(std::abs(memory["spent"]));
    improved_at_ = std::llround(std::abs(memory["improved_at"]));
}

void WorkShare::shorten_head_start(int convoys) { longest_head_start_ = tuning_.grid_head_start * convoys * convoys; }

double WorkShare::note(const CompanionRequest& request, std::int64_t ticks, double before, double after) {
    spent_ += ticks;
    if (after < before * (1 - marked_gain)) improved_at_ = spent_;
    own_rate_.note(before - after, spent_);
    tree_rate_.note(request.bound - std::exchange(seen_bound_, request.bound), request.tree_ticks);
    // The root takes one thread only.
    if (!request.root_bounded || after == infinity)
        return std::max(budget().share, request.tree_ticks > tuning_.short_search ? 1.0 : 0.0);
    const auto fresh = static_cast<double>(tuning_.fresh_ticks);
    const double gap = after > 0 ? std::clamp(1 - request.bound / after, 0.0, 1.0) : 0;
    const double for_the_gap =
        tuning_.per_gap * gap * std::clamp(static_cast<double>(request.tree_ticks) / fresh - 0.5, 0.0, 1.0);
    const double freshness = std::min(1.0, (static_cast<double>(improved_at_) + fresh) / static_cast<double>(spent_));
    const double least = std::clamp(std::max(budget().share, for_the_gap) * freshness * freshness, tuning_.lowest,
                                    std::min(highest_floor, tuning_.most));
    const double ratio = own_rate_.value() > 0 ? own_rate_.value() / (tree_rate_.value() + tolerance::tiny) : 0;
    return std::clamp(std::min(ratio, most_over_floor * least), least, tuning_.most);
}

}  // namespace muster
