#include "muster/lp/tree_node/root_relaxation.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/legs/useful_legs.hpp"
#include "muster/lp/tours/tour_search.hpp"
#include "muster/lp/tree_node/leg_codec.hpp"

namespace muster::legs {
namespace {

/// One relaxation's root, so far.
struct Entrant {
    std::shared_ptr<const WarmStart> start{};
    double bound = 0;
    std::int64_t ticks = 0;
    Outcome outcome = Outcome::unfinished;

    [[nodiscard]] bool running() const { return outcome == Outcome::unfinished; }
};

/// Tours and handovers take turns at the root. The trial is its tree node's warm start, so that it can pause.
struct Trial final : WarmStart {
    struct Turn {
        Entrant* entrant = nullptr;  ///< Null once the trial is over.
        std::int64_t ticks = 0;
    };

    std::shared_ptr<const LegModels> models;
    std::shared_ptr<const tours::TourModel> tour_model;  ///< Null if tours take no part.
    TrialTuning tuning;
    Entrant tours, handovers;
    LegSubset pruned;  ///< Empty unless this root has dropped some legs.

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this); }

    [[nodiscard]] std::shared_ptr<const Relaxation> relaxation_of(const Entrant& entrant) const {
        Subtree subtree{models, &models->by_family(), models->by_family().root, true, entrant.start};
        return &entrant == &tours ? make_tour_relaxation(std::move(subtree), tour_model)
                                  : make_handover_relaxation(std::move(subtree));
    }

    Turn next_turn() {
        if (handovers.running() && handovers.ticks < handover_allowance())
            return {&handovers, std::max(tuning.handover_ticks, handover_allowance() - handovers.ticks)};
        if (tours.running() && tours.ticks < tour_allowance()) return {&tours, tour_allowance() - tours.ticks};
        return {};
    }

    /// The ticks up to which each may work, as things stand.
    [[nodiscard]] std::int64_t handover_allowance() const {
        if (!tour_model || tours.outcome == Outcome::handed_on) return no_work_limit;
        if (models->by_family().techniques.vehicles == VehicleModel::tours) return 0;
        return tuning.handover_ticks + tours.ticks / tuning.tour_ratio;
    }
    [[nodiscard]] std::int64_t tour_allowance() const {
        if (!tour_model) return 0;
        return handovers.running() ? no_work_limit : tuning.tour_ticks + tuning.most_tour_ratio * handovers.ticks;
    }

    [[nodiscard]] const Entrant& winner() const {
        const bool ahead = tours.bound > handovers.bound * (1 + tuning.least_lead);
        const bool behind = handovers.bound > tours.bound * (1 + tuning.least_lead);
        const bool quicker = handovers.running() || tours.ticks <= handovers.ticks;
        return tours.outcome == Outcome::split && (ahead || (quicker && !behind)) ? tours : handovers;
    }
};

class RootNode final : public BoundedNode {
public:
    explicit RootNode(NodeRequest request) : request_(std::move(request)) {}

    Outcome work(const std::shared_ptr<const LegBase>& base, const LegSubset& subset) {
        result.stage = "trial";
        if (const auto* earlier = dynamic_cast<const Trial*>(request_.warm_start.get())) {
            *trial_ = *earlier;
        } else if (!build(base, subset)) {
            return Outcome::unfinished;
        }
        result.warm_start = trial_;
        for (Trial::Turn turn = trial_->next_turn(); turn.entrant != nullptr; turn = trial_->next_turn()) {
            advance(*turn.entrant, turn.ticks);
            if (turn.entrant->outcome == Outcome::closed) return Outcome::closed;
            const bool out_of_ticks = turn.entrant->running() && result.work.ticks >= request_.tick_limit;
            if (out_of_ticks || request_.stop_token.requested()) return Outcome::unfinished;
        }
        // A checkpoint has to know which legs are left, so they become a relaxation of their own, whose trial is over.
        LegSubset pruned = std::exchange(trial_->pruned, {});
        result.successor = pruned.kept.empty() ? trial_->relaxation_of(trial_->winner())
                                               : continuing(*make_root_relaxation(base, std::move(pruned)), trial_);
        return Outcome::handed_on;
    }

    Probe probe(const Decision& /*decision*/, int /*pivots*/) override { return {}; }

private:
    /// Returns false if it was stopped, or has to begin again with more ticks.
    bool build(const std::shared_ptr<const LegBase>& base, LegSubset subset) {
        if (base->network.work.exhausted()) return false;  // Some legs are missing.
        trial_->tuning = {base->techniques.tuner};
        if (subset.kept.empty()) {
            UsefulLegs useful =
                find_useful_legs(base->network, request_.cutoff, request_.tick_limit, request_.stop_token);
            result.work += useful.work;
            result.bound = std::min(useful.bound, useful.discarded_bound);
            if (useful.cut_short) return false;
            result.discarded_bound = useful.discarded_bound;
            subset.kept = std::move(useful.kept);
            if (std::ranges::count(subset.kept, 0) > 0) trial_->pruned = subset;
        }
        trial_->models = subset.models(base, request_.stop_token);
        if (request_.stop_token.requested()) return false;
        result.work.ticks += trial_->models->ticks();
        const LegModel& model = trial_->models->by_family();
        if (base->techniques.vehicles != VehicleModel::handovers && tours::TourModel::suits(model))
            trial_->tour_model = std::make_shared<const tours::TourModel>(model, request_.stop_token);
        if (base->techniques.vehicles == VehicleModel::tours && model.feasible && !trial_->tour_model)
            base->techniques.note_fallback("there are too many legs and periods to price tours");
        return !request_.stop_token.requested();
    }

    void advance(Entrant& entrant, std::int64_t ticks) {
        NodeRequest request = request_;
        request.warm_start = nullptr;
        request.bound = entrant.bound;
        request.tick_limit = std::min(ticks, request_.tick_limit);
        NodeResult found = std::move(trial_->relaxation_of(entrant)->bound(request)->result);
        entrant = {found.warm_start, std::max(entrant.bound, found.bound), entrant.ticks + found.work.ticks + 1,
                   found.outcome};
        const Techniques& techniques = trial_->models->by_family().techniques;
        if (&entrant == &trial_->tours && found.flaw == to_string(Flaw::unsolved) &&
            techniques.vehicles == VehicleModel::tours)
            techniques.note_fallback("its tours are too long to be priced");
        result.work += found.work;
        result.bound = std::max(result.bound, found.bound);
        for (Solution& solution : found.solutions) {
            request_.cutoff = std::min(request_.cutoff, solution.objective);
            result.solutions.push_back(std::move(solution));
        }
    }

    NodeRequest request_;
    std::shared_ptr<Trial> trial_ = std::make_shared<Trial>();
};

class RootRelaxation final : public Relaxation {
public:
    RootRelaxation(std::shared_ptr<const LegBase> base, LegSubset subset)
        : base_(std::move(base)), subset_(std::move(subset)) {}

    std::shared_ptr<const WarmStart> first_start;

    [[nodiscard]] std::string name() const override { return "legs"; }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override {
        return make_trial_codec(base_, subset_.kept);
    }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        NodeRequest own = request;
        if (!own.warm_start) own.warm_start = first_start;
        auto node = std::make_unique<RootNode>(std::move(own));
        node->result.outcome = node->work(base_, subset_);
        return node;
    }
    [[nodiscard]] std::string describe(const Decision& /*decision*/) const override { return {}; }

private:
    std::shared_ptr<const LegBase> base_;
    LegSubset subset_;
};

/// Each limit is the denial of its opposite, which does not say that the stop is visited.
void limit_times(const LegSubset::StopTimes& limits, Domain& domain) {
    const Convoy& convoy = domain.network().convoys[limits.convoy];
    for (int position = 0; position < convoy.stops(); ++position) {
        const ConvoyStop& stop = domain.network().stops[convoy.stop(position)];
        if (stop.node != limits.node) continue;
        if (stop.departure != no_event)
            domain.apply(decide::keep({time_zero, stop.departure, limits.last_departure + 1}, false));
        if (stop.arrival == no_event) continue;
        domain.apply(decide::keep({stop.arrival, time_zero, 1 - limits.arrival.first}, false));
        domain.apply(decide::keep({time_zero, stop.arrival, limits.arrival.last + 1}, false));
    }
}

}  // namespace

std::shared_ptr<const LegModels> LegSubset::models(std::shared_ptr<const LegBase> base,
                                                   const StopToken& stop_token) const {
    if (kept.empty()) return std::make_shared<const LegModels>(base, stop_token);
    const auto narrow = [&](Domain& root) {
        for (const StopTimes& limits : times) limit_times(limits, root);
    };
    return std::make_shared<const LegModels>(std::move(base), kept, narrow, stop_token);
}

std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base, LegSubset subset) {
    return std::make_shared<RootRelaxation>(std::move(base), std::move(subset));
}

std::shared_ptr<const Relaxation> continuing(const Relaxation& root, std::shared_ptr<const WarmStart> start) {
    auto copy = std::make_shared<RootRelaxation>(dynamic_cast<const RootRelaxation&>(root));
    copy->first_start = std::move(start);
    return copy;
}

}  // namespace muster::legs
