#include "muster/lp/handovers/handover_search.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/branching/candidates.hpp"
#include "muster/lp/handovers/crowding.hpp"
#include "muster/lp/handovers/node_lp.hpp"
#include "muster/lp/plans/rounding.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

/// At the root, and at other tree nodes that inherit no cuts. Elsewhere, more than one round costs more than it saves.
constexpr int root_cut_rounds = 30, cold_cut_rounds = 3;
/// With the rows of capacities. An LP that keeps breaking those is in numerical trouble.
constexpr int most_rounds = 60;

struct HandoverWarmStart final : LegWarmStart {
    LpMemory lp;

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this) + lp.bytes(); }
};

class HandoverNode final : public LegNode {
public:
    HandoverNode(const Subtree& subtree, const NodeRequest& request, const std::shared_ptr<HandoverWarmStart>& state)
        : LegNode(subtree, request, state) {
        if (!enter()) return;
        const auto* parent = dynamic_cast<const HandoverWarmStart*>(request_.warm_start.get());
        const OpenColumns open(model_, domain_);
        lp_.emplace(model_, domain_, open, parent != nullptr ? &parent->lp : nullptr);
        result.outcome = evaluate(open);
        if (result.outcome == Outcome::split || result.outcome == Outcome::unfinished) {
            state->lp = lp_->memory();
            result.warm_start = state;
        }
    }

private:
    LpResult solve_child(const Domain& child, const LpLimits& limits) override { return lp_->probe(child, limits); }

    [[nodiscard]] int cut_rounds() const {
        if (!model_.techniques.time_cuts) return 0;
        if (exact_ && request_.depth == 0) return root_cut_rounds;
        return exact_ && !request_.warm_start ? cold_cut_rounds : 1;
    }

    std::vector<Cut> separate(const OpenColumns& open) {
        if (!separator_) separator_.emplace(model_, domain_, open, lp_->columns());
        return separator_->separate(*flows_, result.work);
    }

    Outcome evaluate(const OpenColumns& open) {
        for (int round = 0;; ++round) {
            if (const std::optional<Outcome> outcome = take(lp_->solve(limits()))) return *outcome;
            flows_ = lp_->flows();
            std::vector<Cut> cuts = round < cut_rounds() ? separate(open) : std::vector<Cut>();
            if (cuts.empty()) {
                const std::optional<LegTimetable> timetable = schedule();
                if (timetable) whole_splits().add_all(*timetable, false, result.work);
                if (!timetable || !result.candidates.empty()) return split();
                if (!model_.by_asset) return refine(*timetable, "legs");
                Crowding crowding(model_, domain_, *flows_, *timetable);
                const bool last = crowding.rows.empty() || round >= most_rounds;
                const bool unpacked = last && exact_ && crowding.splits.empty() && lacks_packing(*timetable);
                offer(realize(model_, *timetable, *flows_, "legs", result.work));
                if (met_) return Outcome::closed;
                if (last) return finish(*timetable, std::move(crowding.splits), unpacked);
                cuts = std::move(crowding.rows);
            }
            lp_->add_cuts(std::move(cuts));
        }
    }

    [[nodiscard]] std::vector<Entry> reduced_costs() const override { return lp_->reduced_costs(); }

    void add_splits() override {
        add_route_splits(domain_, *flows_, result.candidates);
        add_time_splits(domain_, *flows_, TimeSplits::clashes_and_windows, result.candidates);
        if (result.candidates.empty()) add_time_splits(domain_, *flows_, TimeSplits::all, result.candidates);
        whole_splits().add_counts();
    }

    /// The LP's solution has whole routes and is feasible in time, but is no plan. Unless the order of some visits can
    /// raise its bound, or another plan meets it, the DPM must decide.
    Outcome finish(const LegTimetable& timetable, std::vector<Candidate> orders, bool unpacked) {
        if (exact_ && !orders.empty()) {
            result.candidates = std::move(orders);
            return Outcome::split;
        }
        try_timetable(timetable, "legs");
        if (met_) return Outcome::closed;
        return !exact_ || unpacked ? Outcome::given_up : narrow_for_dpm();
    }

    /// The DPM cannot tell whether units can be packed either, so the tree node is left with its bound.
    bool lacks_packing(const LegTimetable& timetable) {
        if (!model_.problem().variant.packed_vehicles) return false;
        return std::ranges::any_of(load_parties(model_, timetable, *flows_, result.work), [&](const Party& party) {
            return !party.parts && model_.network.legs[party.legs.front()].pooling != Pooling::anywhere;
        });
    }

    Outcome hand_on() override { return exact_ ? hand_to_dpm() : Outcome::given_up; }

    std::optional<NodeLp> lp_;
    std::optional<Separator> separator_;
};

class HandoverRelaxation final : public LegRelaxation {
public:
    using LegRelaxation::LegRelaxation;

    [[nodiscard]] std::string name() const override { return "legs"; }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return std::make_unique<HandoverNode>(subtree_, request, std::make_shared<HandoverWarmStart>());
    }
};

}  // namespace

std::shared_ptr<const Relaxation> make_handover_relaxation(Subtree subtree) {
    return std::make_shared<HandoverRelaxation>(std::move(subtree));
}

std::shared_ptr<const Relaxation> make_handover_relaxation(const std::shared_ptr<const LegModels>& models, bool exact) {
    return make_handover_relaxation({models, &models->by_family(), models->by_family().root, exact});
}

}  // namespace muster::legs
