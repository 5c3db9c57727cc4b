#include "muster/engine/detail/ledger.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::detail {
namespace {

/// The trajectory takes a rise of the bound each time that the work has grown by this factor.
constexpr double trajectory_spacing = 1.04;

}  // namespace

Ledger::Ledger(const SearchOptions& options, const std::string& root_relaxation)
    : options_(options),
      outside_{options.known_bound, options.known_bound_source},
      tracing_(std::ranges::any_of(options.observers, &SearchObserver::wants_nodes)),
      keeps_ids_(options.early_ids) {
    books_.progress.bound = options.known_bound;
    books_.bound_source = options.known_bound_source.empty() ? root_relaxation : options.known_bound_source;
    if (outside_.source.empty()) outside_.source = root_relaxation;
    lower_cutoff(options.cutoff);
}

void Ledger::lower_cutoff(double cutoff) {
    if (!(cutoff < infinity)) return;
    // It is widened, so that a cutoff equal to the optimum still finds the optimum.
    wanted_ =
        std::min(wanted_, std::isfinite(cutoff) ? cutoff + tolerance::cost_between_lps * std::abs(cutoff) : cutoff);
    cutoff_ = std::min(cutoff_, std::nextafter(wanted_, infinity));
}

void Ledger::offer(Solution solution) {
    // Round-off must not decide between equal solutions. It is far below the least gap.
    const double round_off = tolerance::round_off * std::abs(solution.objective);
    if (!(solution.objective + round_off < books_.progress.objective) || solution.objective > wanted_) return;
    cutoff_ = std::min(cutoff_, cutoff_within_gap(solution.objective, options_));
    books_.progress.objective = solution.objective;
    books_.progress.bound = std::min(books_.progress.bound, solution.objective);
    const Progress now = progress();
    books_.incumbents.push_back({solution.source, now});
    books_.trajectory.push_back(now);
    for (SearchObserver* observer : options_.observers) observer->on_incumbent(solution, now);
    incumbent_ = std::make_shared<const Solution>(std::move(solution));
}

void Ledger::count(const TaskResult& task) {
    keeps_ids_ = keeps_ids_ || task.ids_shown;
    books_.progress.work += task.work;
    books_.progress.nodes += task.nodes;
    books_.failed_nodes += task.failed_nodes;
    books_.max_depth = std::max(books_.max_depth, task.max_depth);
    books_.probing.work += task.probing.work;
    books_.probing.probes += task.probing.probes;
    books_.probing.cutoffs += task.probing.cutoffs;
    books_.probing.fixings += task.probing.fixings;
}

void Ledger::resume(const SavedSearch& saved, double elsewhere) {
    drop({saved.closed_bound, saved.bound_source});
    elsewhere_ = elsewhere;
    books_.failed_nodes = saved.totals.failed_nodes;
    books_.given_up_nodes = saved.totals.given_up_nodes;
}

double Ledger::closed_bound() const { return std::min({dropped_.value, wanted_, books_.progress.objective}); }

void Ledger::raise_bound(double bound, const std::string& source) {
    if (bound > outside_.value) outside_ = {bound, source};
}

void Ledger::report(PendingEvent pending) {
    if (!keeps_ids_) pending.event.id = ++events_;
    pending.event.parent = pending.above->id;
    if (pending.below) pending.below->id = pending.event.id;
    if (!pending.event.stage.empty()) ++books_.stages[pending.event.stage];
    if (!pending.event.flaw.empty()) ++books_.flaws[pending.event.flaw];
    if (pending.event.gave_up) ++books_.given_up_nodes;
    if (!tracing_) return;
    for (SearchObserver* observer : options_.observers) observer->on_node(pending.event);
}

void Ledger::end_round(const SourcedBound& least_open, std::size_t open_nodes) {
    SourcedBound bound = least_open;
    bound.lower(dropped_.value, dropped_.source);
    bound.lower(elsewhere_, "parts");
    if (outside_.value > bound.value) bound = outside_;
    Progress& state = books_.progress;
    // A relaxation may call a tree node infeasible because it holds nothing below the cutoff.
    bound.value = std::min({rounded_up(bound.value, options_.cost_step), wanted_, state.objective});
    if (relative_gap(state.objective, bound.value) <= least_gap) bound.value = state.objective;
    state.bound = bound.value;
    if (!bound.source.empty()) books_.bound_source = bound.source;
    state.open_nodes = static_cast<std::int64_t>(open_nodes);
    ++books_.rounds;

    const Progress now = progress();
    note_milestones(now);
    if (!books_.root && (now.nodes > 0 || books_.milestones.closed))
        books_.root = {books_.bound_source, incumbent_ ? incumbent_->source : "", now};
    const Progress last = books_.trajectory.empty() ? Progress{} : books_.trajectory.back();
    const bool spaced =
        static_cast<double>(now.work.ticks) >= trajectory_spacing * static_cast<double>(last.work.ticks);
    if (now.bound > last.bound && (spaced || last.bound == -infinity)) books_.trajectory.push_back(now);
    for (SearchObserver* observer : options_.observers) observer->on_progress(now);
}

void Ledger::note_milestones(const Progress& now) {
    const auto note = [&](std::optional<Progress>& milestone, bool reached) {
        if (reached && !milestone) milestone = now;
    };
    note(books_.milestones.root, now.nodes > 0);
    note(books_.milestones.ten_percent, now.gap() <= 0.10);
    note(books_.milestones.five_percent, now.gap() <= 0.05);
    const bool near = now.objective < infinity && now.objective - now.bound <= options_.absolute_gap * (1 + least_gap);
    // A tree that was searched to its end may fall a little short of its gap.
    const double shortfall = now.open_nodes == 0 ? tolerance::cost_between_lps : 0;
    note(books_.milestones.closed, near || now.gap() <= options_.gap + shortfall);
}

Progress Ledger::progress() const {
    Progress now = books_.progress;
    now.seconds = options_.stop_token.elapsed();
    return now;
}

SearchResult Ledger::result(StopReason stop) const {
    SearchResult result = books_;
    if (incumbent_) result.incumbent = *incumbent_;
    result.stop = stop;
    result.progress = progress();
    if (result.trajectory.empty() || result.trajectory.back().bound != result.progress.bound) {
        result.trajectory.push_back(result.progress);
    }
    if (result.incumbent) {
        result.status = result.milestones.closed ? SearchStatus::optimal : SearchStatus::feasible;
    } else if (result.progress.bound == infinity) {
        result.status = SearchStatus::infeasible;
    }
    return result;
}

}  // namespace muster::detail
