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

    Outcome work(const std::shared_ptr<const LegBase>& base) {
        result.stage = "trial";
        if (const auto* earlier = dynamic_cast<const Trial*>(request_.warm_start.get())) {
            *trial_ = *earlier;
        } else if (!build(base)) {
            return Outcome::unfinished;
        }
        result.warm_start = trial_;
        for (Trial::Turn turn = trial_->next_turn(); turn.entrant != nullptr; turn = trial_->next_turn()) {
            advance(*turn.entrant, turn.ticks);
            if (turn.entrant->outcome == Outcome::closed) return Outcome::closed;
            const bool out_of_ticks = turn.entrant->running() && result.work.ticks >= request_.tick_limit;
            if (out_of_ticks || request_.stop_token.requested()) return Outcome::unfinished;
        }
        result.successor = trial_->relaxation_of(trial_->winner());
        return Outcome::handed_on;
    }

    Probe probe(const Decision& /*decision*/, int /*pivots*/) override { return {}; }

private:
    /// Returns false if it was stopped, or has to begin again with more ticks.
    bool build(const std::shared_ptr<const LegBase>& base) {
        if (base->network.work.exhausted()) return false;  // Some legs are missing.
        trial_->tuning = {base->techniques.tuner};
        const UsefulLegs useful =
            find_useful_legs(base->network, request_.cutoff, request_.tick_limit, request_.stop_token);
        result.work += useful.work;
        result.bound = std::min(useful.bound, useful.discarded_bound);
        if (useful.cut_short) return false;
        result.discarded_bound = useful.discarded_bound;
        trial_->models = std::make_shared<const LegModels>(base, useful.kept, LegModels::Narrow(), request_.stop_token);
        if (request_.stop_token.requested()) return false;
        result.work.ticks += trial_->models->ticks();
        const LegModel& model = trial_->models->by_family();
        if (base->techniques.vehicles != VehicleModel::handovers && tours::TourModel::suits(model))
            trial_->tour_model = std::make_shared<const tours::TourModel>(model, request_.stop_token);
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
    explicit RootRelaxation(std::shared_ptr<const LegBase> base) : base_(std::move(base)) {}

    [[nodiscard]] std::string name() const override { return "legs"; }
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const override { return make_trial_codec(base_); }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        auto node = std::make_unique<RootNode>(request);
        node->result.outcome = node->work(base_);
        return node;
    }
    [[nodiscard]] std::string describe(const Decision& /*decision*/) const override { return {}; }

private:
    std::shared_ptr<const LegBase> base_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const LegBase> base) {
    return std::make_shared<RootRelaxation>(std::move(base));
}

}  // namespace muster::legs
