#include "muster/solver/diagnosis/watch.hpp"

#include <algorithm>
#include <exception>

#include "muster/solver/diagnosis/alone.hpp"
#include "muster/solver/diagnosis/cost_ceiling.hpp"

namespace muster {
namespace {

/// Most searches have a plan by then. From there on, the components alone get as much work as the search.
constexpr std::int64_t ticks_before_suspicion = 300'000;
/// The search has been promised all of a work limit, so the trials may add only this part to it.
constexpr std::int64_t parts_of_a_limit = 8;

/// A search has no other way to be ended by those who observe it.
struct ProvedInfeasible : std::exception {};

}  // namespace

void watch_for_no_plan(const Transport& transport, const SolveContext& context, BestSoFar& best_so_far,
                       const std::function<void()>& search) {
    const double ceiling = cost_ceiling(transport);
    const std::int64_t most_ticks =
        transport.problem.components.size() > 1 ? best_so_far.work_left() / parts_of_a_limit : 0;
    // The search's own threads may be at work meanwhile.
    SolveContext on_one_thread = context;
    on_one_thread.threads = 1;
    Trials trials(on_one_thread);
    EachAlone alone(transport.problem);
    Progress last;
    best_so_far.watch([&](const Progress& progress) {
        last = progress;
        if (progress.objective < infinity || progress.bound == infinity) return;
        trials.allow(std::min(most_ticks, progress.work.ticks - ticks_before_suspicion) - trials.work.ticks);
        if (progress.bound >= ceiling || alone.find_stuck(trials)) throw ProvedInfeasible();
    });
    try {
        search();
    } catch (const ProvedInfeasible&) {
        SearchResult result;
        result.status = SearchStatus::infeasible;
        result.progress = last;
        result.progress.bound = infinity;
        best_so_far.conclude(result);
    }
    best_so_far.watch(nullptr);
    if (trials.work.ticks > 0) best_so_far.count("alone", 0, trials.work);
}

}  // namespace muster
