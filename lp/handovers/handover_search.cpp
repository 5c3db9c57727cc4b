#include "muster/lp/handovers/handover_search.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/handovers/crowding.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/handovers/tuning.hpp"
#include "muster/lp/plans/parties.hpp"
#include "muster/lp/tree_node/leg_node.hpp"

namespace muster::legs {
namespace {

struct HandoverWarmStart final : WarmStart {
    explicit HandoverWarmStart(LpMemory memory) : lp(std::move(memory)) {}
    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + lp.bytes(); }

    LpMemory lp;
};

class HandoverMaster final : public Master {
public:
    HandoverMaster(const NodeScope& node, const HandoverTuning& tuning, const HandoverWarmStart* parent)
        : node_(node),
          tuning_(tuning),
          open_(node.model, node.domain),
          lp_(node.model, node.domain, open_, parent != nullptr ? &parent->lp : nullptr) {}

    /// With rounds of time cuts.
    MasterSolution solve(const LpLimits& limits) override {
        LpResult all = lp_.solve(limits);
        while (all.status == LpStatus::optimal) {
            Flows flows = lp_.flows();
            std::vector<Cut> cuts;
            if (rounds_ < cut_rounds() && all.bound < limits.cutoff) cuts = time_cuts(flows, all.work);
            if (cuts.empty()) return {all, std::move(flows)};
            add_rows(std::move(cuts));
            LpLimits left = limits;
            left.ticks = ticks_left(limits.ticks, all.work);
            const LpResult again = lp_.solve(left);
            all.status = again.status;
            all.bound = std::max(all.bound, again.bound);
            all.work += again.work;
        }
        return {all};
    }

    void add_time_splits(const Flows& flows, std::vector<Candidate>& splits) const override {
        legs::add_time_splits(node_.domain, flows, TimeSplits::clashes_and_windows, splits);
    }

    Diagnosis inspect(const Flows& flows, const LegTimetable& timetable, Work& work) override {
        if (!node_.model.by_asset) return {Flaw::tariff};
        Crowding crowding = find_crowding(node_.model, node_.domain, flows, timetable);
        if (!crowding.rows.empty() && rounds_ < tuning_.most_rounds) {
            capacity_rows_ = std::move(crowding.rows);
            return {.flaw = Flaw::capacity, .can_tighten = true};
        }
        // These two only serve a proof.
        if (node_.subtree.exact && !crowding.splits.empty()) return {Flaw::capacity, std::move(crowding.splits)};
        if (node_.subtree.exact && lacks_packing(flows, timetable, work)) return {Flaw::packing};
        return {flows.counts_on_pooling ? Flaw::pooling : Flaw::none};
    }

    void tighten() override { add_rows(std::exchange(capacity_rows_, {})); }

    std::shared_ptr<const WarmStart> remember() override { return std::make_shared<HandoverWarmStart>(lp_.memory()); }
    LpResult probe(const Domain& child, const LpLimits& limits) override { return lp_.probe(child, limits); }
    [[nodiscard]] std::vector<Entry> reduced_costs() const override { return lp_.reduced_costs(); }
    [[nodiscard]] LabelledLp labelled_lp() const override {
        return {lp_.simplex(), {lp_.columns().begin(), lp_.columns().end()}};
    }

private:
    [[nodiscard]] int cut_rounds() const {
        if (!node_.model.techniques.time_cuts) return 0;
        if (node_.request.depth == 0) return tuning_.root_cut_rounds;
        return node_.request.warm_start ? 1 : tuning_.cold_cut_rounds;
    }

    std::vector<Cut> time_cuts(const Flows& flows, Work& work) {
        if (!separator_) separator_.emplace(node_.model, node_.domain, open_, lp_.columns(), tuning_.least_stake);
        return separator_->separate(flows, work);
    }

    void add_rows(std::vector<Cut> rows) {
        lp_.add_cuts(std::move(rows));
        ++rounds_;
    }

    /// Convoys that may pool half way do not count: the DPM may find them another loading.
    bool lacks_packing(const Flows& flows, const LegTimetable& timetable, Work& work) const {
        if (!node_.variant().packed_vehicles) return false;
        return std::ranges::any_of(load_parties(node_.model, timetable, flows, work), [&](const Party& party) {
            return party.undecided && node_.model.network.legs[party.legs.front()].pooling != Pooling::anywhere;
        });
    }

    const NodeScope& node_;
    const HandoverTuning& tuning_;
    OpenColumns open_;
    NodeLp lp_;
    std::optional<Separator> separator_;
    std::vector<Cut> capacity_rows_;  ///< That the last solution breaks.
    int rounds_ = 0;                  ///< In which rows of either kind were added.
};

}  // namespace

std::shared_ptr<const Relaxation> make_handover_relaxation(Subtree subtree) {
    const Stage stage = subtree.model->by_asset ? Stage::handovers_by_asset : Stage::handovers_by_family;
    const HandoverTuning tuning{subtree.model->techniques.tuner};
    const auto make_master = [tuning](const NodeScope& node, const WarmStart* memory) {
        return std::make_unique<HandoverMaster>(node, tuning, dynamic_cast<const HandoverWarmStart*>(memory));
    };
    return make_leg_relaxation(std::move(subtree), {"legs", stage, make_master});
}

std::shared_ptr<const Relaxation> make_handover_relaxation(const std::shared_ptr<const LegModels>& models, bool exact) {
    return make_handover_relaxation({models, &models->by_family(), models->by_family().root, exact});
}

}  // namespace muster::legs
