#include "muster/lp/tours/tour_search.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/tours/fixing.hpp"
#include "muster/lp/tours/tour_splits.hpp"
#include "muster/lp/tree_node/leg_node.hpp"

namespace muster::tours {
namespace {

using legs::Flaw;
using legs::Flows;

struct TourWarmStart final : WarmStart {
    explicit TourWarmStart(TourMemory memory) : lp(std::move(memory)) {}
    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + lp.bytes(); }

    TourMemory lp;
};

/// What the LP pays for a convoy that it has no tours for yet. The cutoff is in LP units.
double stand_in_cost(const TourModel& model, double cutoff) {
    double all = 1;
    for (const legs::Convoy& convoy : model.network().convoys) all += convoy.size;
    return model.tuning.stand_in_cost * (cutoff < infinity ? std::max(1.0, cutoff) : all);
}

class TourMaster final : public legs::Master {
public:
    TourMaster(const legs::NodeScope& node, const TourModel& model, const TourWarmStart* parent)
        : node_(node),
          model_(model),
          lp_(model, node.domain, parent != nullptr ? &parent->lp : nullptr,
              stand_in_cost(model, node.request.cutoff / node.cost_unit())),
          patience_(node.request.path.empty() ? model.tuning.root_patience : model.tuning.patience) {}

    legs::MasterSolution solve(const LpLimits& limits) override {
        const LpResult lp = lp_.solve(limits, patience_);
        if (lp.status != LpStatus::optimal) return {lp};
        return {lp, lp_.flows()};
    }

    void add_time_splits(const Flows& flows, std::vector<Candidate>& splits) const override {
        legs::add_time_splits(node_.domain, flows, legs::TimeSplits::clashes, splits);
        add_window_splits(model_, node_.domain, lp_, flows, splits);
    }

    legs::Diagnosis inspect(const Flows& flows, const legs::LegTimetable& /*timetable*/, Work& /*work*/) override {
        if (std::vector<Candidate> splits = encounter_splits(flows); !splits.empty())
            return {Flaw::pooling, std::move(splits)};
        if (!lp_.converged() && patience_ > 0) return {.flaw = Flaw::columns, .can_tighten = true};
        return {flows.spared.empty() ? Flaw::none : Flaw::pooling};
    }

    void tighten() override { patience_ = 0; }

    [[nodiscard]] legs::Fixings fix(double bound, double cutoff) const override {
        if (!node_.model.techniques.fixing || cutoff == infinity) return {};
        if (lp_.pricing().crowded() && cutoff > bound * (1 + model_.tuning.widest_fixing_gap)) return {};
        return fix_by_reduced_costs(model_, node_.domain, lp_, cutoff);
    }

    std::shared_ptr<const WarmStart> remember() override {
        memory_ = std::make_shared<TourWarmStart>(lp_.memory());
        return memory_;
    }

    LpResult probe(const Domain& child, const LpLimits& limits) override {
        TourLp lp(model_, child, &memory_->lp, stand_in_cost(model_, limits.cutoff));
        return lp.solve(limits, model_.tuning.patience);
    }

    [[nodiscard]] std::vector<Entry> reduced_costs() const override {
        std::vector<Entry> costs;
        const Block& block = lp_.block();
        for (std::size_t at = 0; at < lp_.proof().reduced_costs.size(); ++at) {
            if (block.program.upper[at] > 0)
                costs.push_back({model_.leg_model_column(block.columns[at]), lp_.proof().reduced_costs[at]});
        }
        return costs;
    }

    [[nodiscard]] legs::LabelledLp labelled_lp() const override {
        legs::LabelledLp labelled{lp_.simplex(), {}};
        for (const int column : lp_.block().columns) labelled.model_columns.push_back(model_.leg_model_column(column));
        for (int index = 0; index < lp_.all_tours().size(); ++index) {
            std::vector<LegId>& run = labelled.tours.emplace_back();
            for (const Stint& stint : lp_.all_tours()[index].stints)
                if (!model_.is_escort(stint.carriage)) run.push_back(node_.model.carriages[stint.carriage].leg);
        }
        return labelled;
    }

private:
    /// Settled encounters bring escorts into the LP. The DPM does not know who is to meet, and would search the same
    /// plans on both sides of such a split, so before a small one only the hops are split.
    [[nodiscard]] std::vector<Candidate> encounter_splits(const Flows& flows) const {
        std::vector<Candidate> splits;
        if (flows.counts_on_pooling && !node_.variant().whole_vehicles)
            add_encounter_splits(node_.model, node_.domain, flows, node_.has_small_dpm(), splits);
        return splits;
    }

    const legs::NodeScope& node_;
    const TourModel& model_;
    TourLp lp_;
    double patience_;
    std::shared_ptr<const TourWarmStart> memory_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_tour_relaxation(legs::Subtree subtree, std::shared_ptr<const TourModel> tours) {
    const auto make_master = [model = std::move(tours)](const legs::NodeScope& node, const WarmStart* memory) {
        return std::make_unique<TourMaster>(node, *model, dynamic_cast<const TourWarmStart*>(memory));
    };
    return make_leg_relaxation(std::move(subtree), {"tours", legs::Stage::tours, make_master});
}

}  // namespace muster::tours
