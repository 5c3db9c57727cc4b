#include "muster/engine/detail/split_chooser.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "muster/support/error.hpp"
#include "muster/support/random.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::detail {
namespace {

/// A side that gains nothing counts as this share of the mean gain, so that a product still ranks by the other side.
constexpr double least_gain_share = 1e-5;

void hide_single_y(std::vector<Candidate>& candidates) {
    const auto is_stronger = [](const Candidate& candidate) {
        return candidate.kind != SplitKind::single_y && candidate.kind != SplitKind::integer;
    };
    if (std::ranges::none_of(candidates, is_stronger)) return;
    std::erase_if(candidates, [](const Candidate& candidate) { return candidate.kind == SplitKind::single_y; });
}

void shuffle(std::vector<Candidate>& candidates, std::uint64_t seed) {
    Random random(seed);
    for (int last = static_cast<int>(candidates.size()) - 1; last > 0; --last) {
        std::swap(candidates[last], candidates[random.between(0, last)]);
    }
}

}  // namespace

SplitChooser::SplitChooser(const TaskBrief& brief, const Subject& subject, BoundedNode& bounded, double cutoff,
                           TaskResult& result)
    : brief_(brief),
      node_(subject.node),
      request_(subject.request),
      bounded_(bounded),
      cutoff_(cutoff),
      result_(result),
      candidates_(bounded.result.candidates),
      probed_bound_(node_.bound) {
    if (!brief.options.branching->wants_single_y()) hide_single_y(candidates_);
    shuffle(candidates_, node_.seed);
    if (const auto entry = brief.pseudocosts->find(node_.space().name); entry != brief.pseudocosts->end()) {
        pseudocosts_ = &entry->second;
        least_gain_ = least_gain_share * pseudocosts_->overall_rate();
    }
    const double round_off = std::isfinite(node_.bound) ? least_gap * std::abs(node_.bound) : 0;
    least_gain_ = std::max({least_gain_, round_off, tolerance::tiny});
}

SplitChooser::Choice SplitChooser::choose() {
    const std::size_t index = brief_.options.branching->choose(*this);
    if (index >= candidates_.size()) throw InternalError("the branching rule chose a candidate that does not exist");
    Choice choice{candidates_[index], {node_.bound, node_.bound}, {}};
    if (!brief_.options.probe_side_effects) return choice;
    for (const auto& [candidate, bounds] : probed_) {
        const bool chosen = candidate.sides == choice.candidate.sides;
        for (const int side : {0, 1}) {
            if (chosen) choice.bounds[side] = std::max(choice.bounds[side], bounds[side]);
            choice.bounds[side] = std::max(choice.bounds[side], probed_bound_);
            if (bounds[side] < cutoff_ || probed_bound_ >= cutoff_) continue;
            ++result_.probing.fixings;
            if (chosen) continue;
            choice.fixings.push_back(candidate.sides[1 - side]);
            result_.dropped.lower(bounds[side], node_.space().name);
        }
    }
    return choice;
}

double SplitChooser::expected_rise(const Candidate& chosen) const {
    double rise = 0;
    for (const Candidate& candidate : candidates_) {
        const Gains gains = estimate(candidate);
        if (candidate.sides != chosen.sides) rise += std::min(gains.down, gains.up);
    }
    return rise;
}

Gains SplitChooser::estimate(const Candidate& candidate) const {
    // Where nothing has been gained yet, the floor leaves the choice to the distances.
    const double least_rate = 16 * least_gain_;
    const auto gain = [&](int side) {
        const SplitSide split = side_of(candidate, side);
        return split.distance * std::max(pseudocosts_ != nullptr ? pseudocosts_->rate(split) : 0, least_rate);
    };
    return {gain(0), gain(1)};
}

int SplitChooser::observations(const Candidate& candidate) const {
    if (pseudocosts_ == nullptr) return 0;
    return static_cast<int>(
        std::min({pseudocosts_->observations(side_of(candidate, 0)), pseudocosts_->observations(side_of(candidate, 1)),
                  std::int64_t{std::numeric_limits<int>::max()}}));
}

/// A side is left out if the search is being stopped.
std::array<std::optional<Probe>, 2> SplitChooser::probe_sides(const Candidate& candidate, int pivots) {
    std::array<std::optional<Probe>, 2> children;
    const auto probe_side = [&](std::size_t side) {
        if (!brief_.options.stop_token.requested()) children[side] = bounded_.probe(candidate.sides[side], pivots);
    };
    if (bounded_.probes_in_parallel()) {
        brief_.in_parallel(children.size(), probe_side);
    } else {
        for (const std::size_t side : {0, 1}) probe_side(side);
    }
    return children;
}

Gains SplitChooser::probe(const Candidate& candidate, int pivots) {
    Probed probed{candidate, {node_.bound, node_.bound}};
    const Gains guess = estimate(candidate);
    std::array<double, 2> gains{};
    const std::array children = probe_sides(candidate, pivots);
    for (const int side : {0, 1}) {
        if (!children[side]) continue;
        const Probe& child = *children[side];
        result_.work += child.work;
        result_.probing.work += child.work;
        ++result_.probing.probes;
        probed.bounds[side] = std::max(node_.bound, child.bound);
        const double gain = probed.bounds[side] - node_.bound;
        if (std::isfinite(gain)) {
            // A probe that ran out of pivots has seen only part of the gain, and must not talk the split down.
            const double expected = side == 0 ? guess.down : guess.up;
            gains[side] = child.work.lp_iterations >= pivots ? std::max(gain, expected) : gain;
            result_.lessons.push_back({node_.stem->space, side_of(candidate, side), gains[side]});
        }
        if (probed.bounds[side] >= cutoff_) {
            ++result_.probing.cutoffs;
            gains[side] = infinity;
        }
    }
    probed_bound_ = std::max(probed_bound_, std::min(probed.bounds[0], probed.bounds[1]));
    probed_.push_back(probed);
    return {gains[0], gains[1]};
}

double SplitChooser::product(const Gains& gains) const {
    return std::max(gains.down, least_gain_) * std::max(gains.up, least_gain_);
}

double SplitChooser::probing_share() const {
    return static_cast<double>(brief_.probing_ticks + result_.probing.work.ticks) /
           static_cast<double>(brief_.tree_ticks + result_.work.ticks + brief_.tuning.probing_credit);
}

bool SplitChooser::settled() const { return probed_bound_ >= cutoff_ || brief_.options.stop_token.requested(); }

Meaning SplitChooser::meaning(const Candidate& candidate) const {
    Meaning meaning = bounded_.explain(candidate);
    meaning.text = node_.space().relaxation->describe(candidate.sides[1]);
    return meaning;
}

/// A probe could leave a trace in the LP solver, and so change later ones. These run on a second copy of the tree node.
std::vector<double> SplitChooser::strong_scores(int pivots) {
    const std::unique_ptr<BoundedNode> copy = node_.space().relaxation->bound(request_);
    std::vector<double> scores(candidates_.size());
    const double most = cutoff_ < infinity ? cutoff_ : node_.bound + std::abs(node_.bound) + 1;
    for (std::size_t index = 0;
         index < scores.size() && copy->result.outcome == Outcome::split && !brief_.options.stop_token.requested();
         ++index) {
        const auto gain = [&](int side) {
            return std::min(most, copy->probe(candidates_[index].sides[side], pivots).bound) - node_.bound;
        };
        scores[index] = std::isfinite(most) ? product({gain(0), gain(1)}) : 0;
    }
    return scores;
}

std::int64_t SplitChooser::id() const {
    result_.ids_shown = true;
    return node_.id;
}

std::int64_t SplitChooser::parent_id() const {
    result_.ids_shown = true;
    return node_.stem->id;
}

const Schedule* SplitChooser::best_plan() const {
    const std::shared_ptr<const Solution>& best = brief_.incumbent;
    return best && brief_.options.schedule_of ? brief_.options.schedule_of(*best) : nullptr;
}

void SplitChooser::record(const std::string& name, std::span<const double> values) {
    if (brief_.options.on_sample) result_.samples.push_back({name, id(), {values.begin(), values.end()}});
}

void SplitChooser::count(const std::string& name, std::int64_t amount) {
    if (brief_.options.on_count) result_.counts[name] += amount;
}

}  // namespace muster::detail
