#include "muster/lp/tree_node/root_relaxation.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/handovers/handover_search.hpp"
#include "muster/lp/tours/tour_search.hpp"

namespace muster::tours {
namespace {

/// Handovers get this much work, and one tick for so many of the tours'.
constexpr std::int64_t first_handover_ticks = 15'000, tour_ticks_per_handover_tick = 10;
/// Once handovers have their bound, tours may take this much, and this many times as long.
constexpr std::int64_t least_tour_ticks = 150'000, most_tour_ticks_per_handover_tick = 40;
/// A bound that is higher by less than this part is no better.
constexpr double least_lead = 1e-3;

/// One relaxation's root, so far.
struct Entrant {
    std::shared_ptr<const WarmStart> start{};
    double bound = 0;
    std::int64_t ticks = 0;
    Outcome outcome = Outcome::unfinished;

    [[nodiscard]] bool running() const { return outcome == Outcome::unfinished; }
};

struct Trial final : WarmStart {
    std::shared_ptr<const legs::LegModels> models;
    std::shared_ptr<const TourModel> tour_model;  ///< Null if tours take no part.
    Entrant tours, handovers;

    [[nodiscard]] std::size_t bytes() const override { return sizeof(*this); }

    [[nodiscard]] std::shared_ptr<const Relaxation> relaxation_of(const Entrant& entrant) const {
        legs::Subtree subtree{models, &models->by_family(), models->by_family().root, true, entrant.start};
        return &entrant == &tours ? make_tour_relaxation(std::move(subtree), tour_model)
                                  : legs::make_handover_relaxation(std::move(subtree));
    }

    /// The ticks up to which each may work, as things stand.
    [[nodiscard]] std::int64_t handover_allowance() const {
        if (!tour_model || tours.outcome == Outcome::handed_on) return no_work_limit;
        return models->by_family().techniques.vehicles == VehicleModel::tours
                   ? 0
                   : first_handover_ticks + tours.ticks / tour_ticks_per_handover_tick;
    }
    [[nodiscard]] std::int64_t tour_allowance() const {
        if (!tour_model) return 0;
        return handovers.running() ? no_work_limit
                                   : least_tour_ticks + most_tour_ticks_per_handover_tick * handovers.ticks;
    }

    [[nodiscard]] const Entrant& winner() const {
        const bool ahead = tours.bound > handovers.bound * (1 + least_lead);
        const bool behind = handovers.bound > tours.bound * (1 + least_lead);
        const bool quicker = handovers.running() || tours.ticks <= handovers.ticks;
        return tours.outcome == Outcome::split && (ahead || (quicker && !behind)) ? tours : handovers;
    }
};

class RootNode final : public BoundedNode {
public:
    RootNode(const std::shared_ptr<const legs::LegBase>& base, const NodeRequest& request) : request_(request) {
        result.outcome = Outcome::unfinished;
        if (const auto* earlier = dynamic_cast<const Trial*>(request.warm_start.get())) {
            *trial_ = *earlier;
        } else if (!build(base)) {
            return;
        }
        result.warm_start = trial_;
        Trial& trial = *trial_;
        do {
            if (trial.handovers.running() && trial.handovers.ticks < trial.handover_allowance()) {
                advance(trial.handovers,
                        std::max(first_handover_ticks, trial.handover_allowance() - trial.handovers.ticks));
            } else if (trial.tours.running() && trial.tours.ticks < trial.tour_allowance()) {
                advance(trial.tours, trial.tour_allowance() - trial.tours.ticks);
            } else {
                result.outcome = Outcome::handed_on;
                result.successor = trial.relaxation_of(trial.winner());
            }
        } while (result.outcome == Outcome::unfinished && (result.work.ticks < request.tick_limit || !running_) &&
                 !request.stop_token.requested());
    }

    Probe probe(const Decision& /*decision*/, int /*pivots*/) override { return {}; }

private:
    bool build(const std::shared_ptr<const legs::LegBase>& base) {
        trial_->models = std::make_shared<const legs::LegModels>(base, request_.stop_token);
        if (request_.stop_token.requested()) return false;
        result.work.ticks += trial_->models->ticks();
        const legs::LegModel& model = trial_->models->by_family();
        if (base->techniques.vehicles != VehicleModel::handovers && TourModel::suits(model))
            trial_->tour_model = std::make_shared<const TourModel>(model, request_.stop_token);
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
        running_ = entrant.running();
        result.work += found.work;
        result.bound = std::max(result.bound, found.bound);
        for (Solution& solution : found.solutions) {
            request_.cutoff = std::min(request_.cutoff, solution.objective);
            result.solutions.push_back(std::move(solution));
        }
        if (found.outcome == Outcome::closed) result.outcome = Outcome::closed;
    }

    NodeRequest request_;
    std::shared_ptr<Trial> trial_ = std::make_shared<Trial>();
    bool running_ = true;  ///< The entrant that was last advanced.
};

class RootRelaxation final : public Relaxation {
public:
    explicit RootRelaxation(std::shared_ptr<const legs::LegBase> base) : base_(std::move(base)) {}

    [[nodiscard]] std::string name() const override { return "legs"; }
    [[nodiscard]] std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const override {
        return std::make_unique<RootNode>(base_, request);
    }
    [[nodiscard]] std::string describe(const Decision& /*decision*/) const override { return {}; }

private:
    std::shared_ptr<const legs::LegBase> base_;
};

}  // namespace

std::shared_ptr<const Relaxation> make_root_relaxation(std::shared_ptr<const legs::LegBase> base) {
    return std::make_shared<RootRelaxation>(std::move(base));
}

}  // namespace muster::tours
