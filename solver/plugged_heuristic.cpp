#include "muster/solver/plugged_heuristic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>
#include <variant>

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
/// The one rule that speaks of a timetable alone.
constexpr int rule_of_routes = 6;

struct Objection {
    std::string reason, message;
};

using Judgement = std::variant<Solution, Objection>;

Objection objection_to(const Violation& violation) {
    return {violation.rule > 0 ? fmt::format("rule_{}", violation.rule) : "malformed", violation.message};
}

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
        std::vector<Schedule> proposals = heuristic_->propose(call);
        double least = call.cost;
        for (std::size_t index = 0; index < proposals.size() && !request.stop_token.requested(); ++index) {
            Judgement judgement = judge(std::move(proposals[index]), request, result.work);
            if (auto* solution = std::get_if<Solution>(&judgement)) {
                if (solution->objective < least) {
                    least = solution->objective;
                    result.solutions.push_back({least, name_, std::move(solution->content)});
                    ++counters_[name_ + "_accepted"];
                } else {
                    judgement = Objection{"not_cheaper",
                                          fmt::format("it costs {}, and the best plan {}", solution->objective, least)};
                }
            } else if (request.stop_token.requested()) {
                break;  // The cause may be only that.
            }
            ++counters_[name_ + "_proposed"];
            if (const auto* objection = std::get_if<Objection>(&judgement)) {
                ++counters_[name_ + "_refused"];
                ++counters_[name_ + "_refused_" + objection->reason];
                heuristic_->refused({index, objection->reason, objection->message});
            }
        }
        result.counters = counters_;
        return result;
    }

private:
    Judgement judge(Schedule schedule, const CompanionRequest& request, Work& work) const {
        if (!schedule.dropped.empty())
            return Objection{"drops", "the search sees a restated problem, in which every component has moves"};
        return schedule.runs.empty() ? complete(schedule, request, work) : take_whole(std::move(schedule), work);
    }

    Judgement take_whole(Schedule schedule, Work& work) const {
        if (auto solution = packing::checked(*transport_, schedule, name_, work)) return *std::move(solution);
        if (transport_->problem.variant.packed_vehicles) {
            if (std::string misfit = packing::add_manifests(*transport_, schedule, {}, work); !misfit.empty())
                return Objection{"unpackable", std::move(misfit)};
        }
        return objection_to(check(transport_->problem, schedule).violations.at(0));
    }

    Judgement complete(const Schedule& schedule, const CompanionRequest& request, Work& work) const {
        const Problem& problem = transport_->problem;
        replay::Violations faults;
        const replay::Replay replay = replay::resolve(problem, schedule, faults);
        if (!faults.empty()) throw InputError("heuristic '" + name_ + "': " + faults.front().message);
        const Verdict verdict = check(problem, schedule);
        for (const Violation& violation : verdict.violations)
            if (violation.rule == rule_of_routes) return objection_to(violation);
        for (const ComponentId convoy : replay.moves.ids()) {
            const auto in_time = [&](const replay::Move& move) {
                return move.depart >= 0 && move.depart < move.arrive && move.arrive < problem.horizon;
            };
            if (!std::ranges::all_of(replay.moves[convoy], in_time))
                return Objection{"bad_times", fmt::format("a move of {} takes no time, or leaves the horizon",
                                                          problem.components[convoy].id)};
        }
        // The cutoff guides the search for whole vehicles, but hides whether the timetable is too dear or impossible.
        for (const double cutoff : std::set{request.cutoff, infinity}) {
            ResResult res = solve_res(*transport_, timetable_of(problem, schedule), cutoff, request.stop_token);
            work += res.work;
            if (res.solution) return *std::move(res.solution);
        }
        return Objection{"no_vehicles", "no loads and vehicles were found that can run this timetable"};
    }

    std::shared_ptr<const Transport> transport_;
    std::string name_;
    std::shared_ptr<PrimalHeuristic> heuristic_;
    std::map<std::string, std::int64_t> counters_;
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
