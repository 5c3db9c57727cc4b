#include "muster/solver/head_start.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/legs/techniques.hpp"
#include "muster/plan/checker.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/search_log.hpp"

namespace muster {
namespace {

/// Between slices the best plan is carried over, so that a solve which is stopped early still has one.
constexpr std::int64_t ticks_per_slice = 500'000;
/// What one stage may spend: a few seconds, and more while it has no plan to show for it.
constexpr std::int64_t stage_ticks = 3'000'000, stage_ticks_without_plan = 12'000'000;

/// The default search takes only a bound from fractional vehicles, to show what whole ones cost.
constexpr std::int64_t bounding_ticks = 250'000;

/// On a larger model, a stage would end before it had found anything that the heuristics do not find at once.
constexpr double most_columns = 5000;

/// The search of an easier model, whose plans become plans of the target.
class Stage {
public:
    Stage(std::string name, const Transport& target, const SolveContext& context, BestSoFar& best_so_far,
          bool only_bounds = false)
        : only_bounds_(only_bounds),
          name_(std::move(name)),
          target_(target),
          context_(context),
          best_so_far_(best_so_far) {}

    /// Returns nothing if the solve was stopped before the search began.
    std::optional<SearchResult> run(Problem problem, std::optional<Solution> start) {
        SearchLog log(context_);
        SearchOptions options = context_.side_search();
        options.node_limit = context_.options.node_limit.value_or(no_work_limit);
        options.work_limit = best_so_far_.work_left();
        options.start = std::move(start);
        options.observers = {&log};
        auto search =
            make_leg_search(std::make_shared<const Transport>(std::move(problem), context_.tuner), context_, options);
        if (!search) return std::nullopt;
        log.watch(&*search);
        for (bool more = true; more;) {
            more = search->advance(only_bounds_ ? bounding_ticks : ticks_per_slice) && !only_bounds_;
            const Progress progress = search->progress();
            if (progress.objective < carried_) carry_over(*search->result().incumbent);
            const std::int64_t budget = carried_ < infinity ? stage_ticks : stage_ticks_without_plan;
            more = more && progress.work.ticks + carrying_.ticks < budget;
        }
        SearchResult result = search->result();
        log.finish(result);
        best_so_far_.count("head_start", result.progress.nodes, carrying_ += result.progress.work);
        return result;
    }

private:
    /// Offers the plan as it is, where it fits the target, and the target's best loads for its timetable.
    void carry_over(const Solution& found) {
        carried_ = found.objective;
        Schedule schedule = std::any_cast<Schedule>(found.content);
        if (target_.problem.variant.share_all) drop_convoy_marks(schedule);
        const Timetable timetable = timetable_of(target_.problem, schedule);
        if (const Verdict verdict = check(target_.problem, schedule); verdict.passed()) {
            best_so_far_.offer({verdict.cost.total(), name_, std::move(schedule)});
        }
        if (only_bounds_) return;
        const double best = best_so_far_.incumbent() ? best_so_far_.incumbent()->objective : infinity;
        ResResult loaded = solve_res(target_, timetable, best, context_.stop_token);
        carrying_ += loaded.work;
        if (!loaded.solution) return;
        loaded.solution->source = name_;
        best_so_far_.offer(*loaded.solution);
    }

    bool only_bounds_;
    std::string name_;
    const Transport& target_;
    const SolveContext& context_;
    BestSoFar& best_so_far_;
    double carried_ = infinity;  ///< The cost, in the easier model, of the last plan carried over.
    Work carrying_;
};

}  // namespace

void drop_convoy_marks(Schedule& schedule) {
    for (Run& run : schedule.runs) run.convoy.clear();
}

void take_head_start(const Instance& instance, const Transport& target, const SolveContext& context,
                     BestSoFar& best_so_far) {
    if (context.options.method == "heuristic" || leg_model_columns(target.problem) > most_columns) return;
    const Variant variant = target.problem.variant;
    std::optional<Solution> start;
    if (variant.share_all && !best_so_far.incumbent()) {
        Variant apart = variant;
        apart.share_all = false;
        Problem own = expand(instance, apart);
        if (!std::ranges::all_of(own.assets, &Asset::shared)) {
            context.say("First the instance's own sharing, whose plans hold with --sharing all too");
            const auto result = Stage("own-sharing", target, context, best_so_far).run(std::move(own), std::nullopt);
            if (result) start = result->incumbent;
            if (start) drop_convoy_marks(std::any_cast<Schedule&>(start->content));
        }
    }
    if (!variant.whole_vehicles || context.stop_token.requested()) return;

    context.say("First fractional vehicles, for a bound");
    Problem fractional = expand(instance, {.unlimited_fleet = variant.unlimited_fleet, .share_all = variant.share_all});
    Stage stage("fractional", target, context, best_so_far, context.options.method == "search");
    if (const auto result = stage.run(std::move(fractional), start)) {
        best_so_far.set_fractional_bound(result->progress.bound);
        best_so_far.raise_bound(result->progress.bound, "fractional");
    }
}

}  // namespace muster
