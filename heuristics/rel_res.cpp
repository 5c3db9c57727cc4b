#include "muster/heuristics/rel_res.hpp"

#include <algorithm>
#include <any>
#include <utility>

#include "muster/lp/dpm/rel.hpp"

namespace muster {
namespace {

SearchOptions inner_options(SearchOptions options, const RelResTuning& tuning) {
    options.gap *= tuning.part_of_gap;
    options.start.reset();
    options.cost_step = 0;  // DPM-REL's solutions are no plans.
    options.known_bound = -infinity;
    options.known_bound_source.clear();
    options.observers.clear();
    return options;
}

SearchOptions watched_by(SearchOptions options, SearchObserver* observer) {
    options.observers.push_back(observer);
    return options;
}

}  // namespace

RelRes::RelRes(std::shared_ptr<const Transport> transport, const SearchOptions& options, RelResTuning tuning)
    : transport_(std::move(transport)),
      tuning_(std::move(tuning)),
      options_(inner_options(options, tuning_)),
      rel_(make_rel(transport_), watched_by(options_, this)) {}

CompanionResult RelRes::advance(std::int64_t ticks, double cutoff) {
    const Work before = progress().work;
    CompanionResult result;
    rel_.lower_cutoff(cutoff);
    result.exhausted = !rel_.advance(ticks);
    for (const Solution& relaxed : std::exchange(pending_, {})) {
        std::optional<Solution> plan = complete(relaxed, std::min(cutoff, best_));
        if (!plan || plan->objective >= best_) continue;
        best_ = plan->objective;
        result.solutions.push_back(std::move(*plan));
    }
    const Progress now = progress();
    result.bound = now.bound;
    result.work = {now.work.ticks - before.ticks, now.work.lps - before.lps,
                   now.work.lp_iterations - before.lp_iterations};
    return result;
}

Progress RelRes::progress() const {
    Progress now = rel_.progress();
    now.work += res_work_;
    now.objective = best_;
    return now;
}

void RelRes::on_incumbent(const Solution& solution, const Progress& /*progress*/) { pending_.push_back(solution); }

/// An infeasible DPM-RES says nothing about other arrivals, so only its solution is used, never its bound or status.
std::optional<Solution> RelRes::complete(const Solution& relaxed, double cutoff) {
    const auto* arrivals = std::any_cast<RelSolution>(&relaxed.content);
    if (arrivals == nullptr) return relaxed;
    const double start = options_.stop_token.elapsed();
    Search res(make_res(transport_, *arrivals), options_);
    res.lower_cutoff(cutoff);
    res.advance(
        std::max<std::int64_t>(tuning_.least_res_ticks, rel_.progress().work.ticks / tuning_.rel_ticks_per_res_tick));
    res_work_ += res.progress().work;
    res_seconds_ += options_.stop_token.elapsed() - start;
    return res.result().incumbent;
}

}  // namespace muster
