#include "muster/lp/tours/tour_search.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/tours/fixing.hpp"
#include "muster/lp/tours/tour_splits.hpp"

namespace muster::tours {
namespace {

struct TourWarmStart final : legs::LegWarmStart {
    TourMemory lp;

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + lp.bytes(); }
};

class TourNode final : public legs::LegNode {
public:
    TourNode(const legs::Subtree& subtree, const TourModel& tours, const NodeRequest& request,
             const std::shared_ptr<TourWarmStart>& state)
        : LegNode(subtree, request, state), tours_(tours), memory_(state->lp) {
        if (!enter()) return;
        const auto* parent = dynamic_cast<const TourWarmStart*>(request_.warm_start.get());
        lp_.emplace(tours, domain_, parent != nullptr ? &parent->lp : nullptr, penalty());
        result.outcome = evaluate();
        if (result.outcome == Outcome::split && cutoff_ < infinity && model_.techniques.fixing) fix();
        if (result.outcome != Outcome::split && result.outcome != Outcome::unfinished) return;
        state->lp = lp_->memory();
        result.warm_start = state;
    }

private:
    LpResult solve_child(const Domain& child, const LpLimits& limits) override {
        return TourLp(tours_, child, &memory_, penalty()).solve(limits, tours_.tuning.patience);
    }

    [[nodiscard]] double penalty() const {
        double all = 1;
        for (const legs::Convoy& convoy : model_.network.convoys) all += convoy.size;
        return tours_.tuning.stand_in_cost * (cutoff_ < infinity ? std::max(1.0, cutoff_ / unit_) : all);
    }

    Outcome evaluate() {
        for (double patience = request_.path.empty() ? tours_.tuning.root_patience : tours_.tuning.patience;;
             patience = 0) {
            if (const std::optional<Outcome> outcome = take(lp_->solve(limits(), patience))) return *outcome;
            flows_ = lp_->flows();
            const std::optional<legs::LegTimetable> timetable = schedule();
            if (timetable) whole_splits().add_counts();
            if (timetable && !model_.problem().variant.whole_vehicles) add_pooling_splits();
            if (!timetable || !result.candidates.empty()) break;
            if (!lp_->converged() && patience > 0) continue;
            if (flows_->spared.empty()) return refine(*timetable, "tours");
            // Handovers know no escorts, and would bound the subtree less well.
            try_timetable(*timetable, "tours");
            return met_ ? Outcome::closed : narrow_for_dpm();
        }
        return split();
    }

    void fix() {
        if (lp_->pricing().crowded() && cutoff_ > result.bound * (1 + tours_.tuning.widest_fixing_gap)) return;
        Fixings fixings = fix_by_reduced_costs(tours_, domain_, *lp_, cutoff_ / unit_);
        result.work.ticks += fixings.ticks;
        result.implied = std::move(fixings.decisions);
        result.discarded_bound = fixings.least_bound * unit_;
    }

    [[nodiscard]] std::vector<Entry> reduced_costs() const override {
        std::vector<Entry> costs;
        const Block& block = lp_->block();
        for (std::size_t at = 0; at < lp_->proof().reduced_costs.size(); ++at) {
            if (block.program.upper[at] > 0)
                costs.push_back({tours_.leg_model_column(block.columns[at]), lp_->proof().reduced_costs[at]});
        }
        return costs;
    }

    void add_splits() override {
        add_route_splits(domain_, *flows_, result.candidates);
        add_time_splits(domain_, *flows_, legs::TimeSplits::clashes, result.candidates);
        add_window_splits(tours_, domain_, *lp_, *flows_, result.candidates);
        if (result.candidates.empty()) add_time_splits(domain_, *flows_, legs::TimeSplits::all, result.candidates);
        whole_splits().add_counts();
    }

    Outcome hand_on() override {
        result.successor = legs::make_handover_relaxation({models_, &model_, domain_, exact_});
        return Outcome::handed_on;
    }

    const TourModel& tours_;
    const TourMemory& memory_;  ///< For the children.
    std::optional<TourLp> lp_;
};

class TourRelaxation final : public legs::LegRelaxation {
public:
    TourRelaxation(legs::Subtree subtree, std::shared_ptr<const TourModel> tours)
        : LegRelaxation(std::move(subtree)), tours_(std::move(tours)) {}

    [[nodiscard]] std::string name() const override { return "tours"; }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return std::make_unique<TourNode>(subtree_, *tours_, request, std::make_shared<TourWarmStart>());
    }

private:
    std::shared_ptr<const TourModel> tours_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_tour_relaxation(legs::Subtree subtree, std::shared_ptr<const TourModel> tours) {
    return std::make_shared<TourRelaxation>(std::move(subtree), std::move(tours));
}

}  // namespace muster::tours
