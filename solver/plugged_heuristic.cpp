#include "muster/solver/plugged_heuristic.hpp"

#include <algorithm>
#include <utility>

#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/packing/manifests.hpp"
#include "muster/plan/check/replay.hpp"
#include "muster/solver/primal_heuristic.hpp"
#include "muster/support/error.hpp"

namespace muster {
namespace {

/// A call cannot be timed, so it counts as this much.
constexpr std::int64_t ticks_per_call = 2000;
constexpr double heuristic_share = 0.1;

class PluggedHeuristic final : public Companion {
public:
    PluggedHeuristic(std::shared_ptr<const Transport> transport, const HeuristicEntry& entry)
        : transport_(std::move(transport)), name_(entry.name), heuristic_(entry.make()) {}

    [[nodiscard]] std::string name() const override { return name_; }

    CompanionResult advance(const CompanionRequest& request) override {
        const Solution* best = request.incumbent;
        const HeuristicCall call{transport_->problem,
                                 best != nullptr ? std::any_cast<Schedule>(&best->content) : nullptr,
                                 best != nullptr ? best->objective : infinity, request.seed};
        CompanionResult result;
        result.work.ticks = ticks_per_call;
        for (Schedule& schedule : heuristic_->propose(call)) {
            std::optional<Solution> solution =
                schedule.runs.empty() ? complete(schedule, request, result.work)
                                      : packing::checked(*transport_, std::move(schedule), name_, result.work);
            if (solution) result.solutions.push_back({solution->objective, name_, std::move(solution->content)});
        }
        return result;
    }

private:
    std::optional<Solution> complete(const Schedule& schedule, const CompanionRequest& request, Work& work) const {
        const Problem& problem = transport_->problem;
        replay::Violations faults;
        const replay::Replay replay = replay::resolve(problem, schedule, faults);
        if (!faults.empty()) throw InputError("heuristic '" + name_ + "': " + faults.front().message);
        const auto in_time = [&](const replay::Move& move) {
            return move.depart >= 0 && move.depart < move.arrive && move.arrive < problem.horizon;
        };
        if (!std::ranges::all_of(
                replay.moves, [&](const auto& moves) { return !moves.empty() && std::ranges::all_of(moves, in_time); }))
            return std::nullopt;
        ResResult res = solve_res(*transport_, timetable_of(problem, schedule), request.cutoff, request.stop_token);
        work += res.work;
        return std::move(res.solution);
    }

    std::shared_ptr<const Transport> transport_;
    std::string name_;
    std::shared_ptr<PrimalHeuristic> heuristic_;
};

}  // namespace

void add_chosen_heuristics(const std::shared_ptr<const Transport>& transport, const SolveOptions& options,
                           Search& search) {
    for (const HeuristicEntry& entry : options.rules.heuristics()) {
        if (std::ranges::count(options.heuristics, entry.name) > 0)
            search.add_companion(std::make_shared<PluggedHeuristic>(transport, entry),
                                 {.share = heuristic_share, .head_start = 1});
    }
}

}  // namespace muster
