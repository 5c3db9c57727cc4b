#include "muster/solver/what_if/repair.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "muster/lp/plans/fixed_timetable.hpp"
#include "muster/network/travel_times.hpp"
#include "muster/solver/methods.hpp"
#include "muster/solver/trials.hpp"
#include "muster/solver/what_if/given_plans.hpp"
#include "muster/support/error.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// The work of one trial, or of one short search: a part for any problem, and a part for each convoy.
constexpr std::int64_t least_repair_ticks = 200'000, repair_ticks_per_convoy = 5000;
/// Holding freed convoys again may take the work of so many trials that fail.
constexpr int most_failed_trials = 3;

/// With more, a short tree gives a weaker bound than the heuristics do.
constexpr int most_convoys_for_a_tree = 12;

/// Whether a journey carries other quantities than its component has now.
bool has_other_loads(const Component& component, const Journey& journey) {
    std::map<std::string_view, double> missing;
    for (const Item& item : component.items) missing[item.name] = item.quantity;
    for (const Load& load : journey.moves.front().loads) missing[load.item] -= load.quantity;
    return std::ranges::any_of(missing,
                               [](const auto& entry) { return std::abs(entry.second) > tolerance::feasibility; });
}

class Repair {
public:
    Repair(const Plan& earlier, const Holds& holds, const std::vector<ComponentId>& held, const SolveContext& context,
           BestSoFar& best_so_far)
        : earlier_(earlier),
          holds_(holds),
          held_(held),
          problem_(holds.problem()),
          context_(context),
          best_so_far_(best_so_far),
          ticks_(least_repair_ticks + repair_ticks_per_convoy * problem_.components.count()),
          trials_(context) {}

    bool run() {
        const std::vector<ComponentId> loose = likeliest_culprits_first();
        const Restatement free = holds_.holding(held_, Holds::OldTimes::if_no_dearer);
        std::vector<ComponentId> freed;
        if (!still_fits(*free.original)) {
            if (!find_plan(loose, freed)) {
                best_so_far_.count("repair", nodes_, trials_.work);
                return false;
            }
            improve(freeing(freed), problem_.components.count() - std::ssize(kept_) + std::ssize(freed));
        }
        offer_plan();
        context_.say(fmt::format("Repaired, with {} of {} convoys held to their routes and times\n\n",
                                 holds_.count_unmoved(std::any_cast<const Schedule&>(plan_.content)),
                                 problem_.components.size()));
        conclude(search_briefly(free, ticks_, problem_.components.count() > most_convoys_for_a_tree));
        return true;
    }

private:
    /// Takes the earlier plan as it is, if it can.
    bool still_fits(const Transport& transport) {
        try {
            plan_ = given_plan("--repair", earlier_, transport);
            return true;
        } catch (const InputError&) {
            return false;
        }
    }

    /// The convoys that fit and may be freed. Those whose loads have changed come first, then those that travel nearest
    /// in time to a convoy that has changed.
    std::vector<ComponentId> likeliest_culprits_first() {
        std::map<std::string_view, const Journey*> journeys;
        for (const Journey& journey : earlier_.schedule.journeys) journeys[journey.component] = &journey;
        Table<ComponentId, Period> distances(problem_.components.size(), never);
        std::vector<Period> departures;
        for (const ComponentId id : problem_.components.ids()) {
            const Component& component = problem_.components[id];
            const bool fits = !holds_.walk(id).steps.empty();
            if (fits) kept_.push_back(id);
            if (fits && !has_other_loads(component, *journeys.at(component.id))) continue;
            distances[id] = -1;
            departures.push_back(fits ? holds_.walk(id).steps.front().depart : component.earliest_departure);
        }
        std::vector<ComponentId> loose;
        for (const ComponentId id : kept_) {
            for (const Period departure : departures)
                distances[id] = std::min(distances[id], std::abs(holds_.walk(id).steps.front().depart - departure));
            if (std::ranges::count(held_, id) == 0) loose.push_back(id);
        }
        std::ranges::stable_sort(loose, {}, [&](ComponentId id) { return distances[id]; });
        return loose;
    }

    [[nodiscard]] Restatement freeing(const std::vector<ComponentId>& freed) const {
        std::vector<ComponentId> rest = kept_;
        std::erase_if(rest, [&](ComponentId id) { return std::ranges::count(freed, id) > 0; });
        return holds_.holding(rest, Holds::OldTimes::if_possible);
    }

    bool has_plan(const std::vector<ComponentId>& freed) {
        if (trials_.work.ticks >= best_so_far_.work_left()) return false;
        const Restatement restatement = freeing(freed);
        return trials_.ask(restatement.changed, ticks_) == Trials::Answer::feasible &&
               take(restatement, trials_.plan, infinity);
    }

    /// Makes a plan of a restatement the repair's, if it can be mapped back for no more than `most`.
    bool take(const Restatement& restatement, const std::optional<Solution>& found, double most) {
        std::optional<Solution> plan = found ? restatement.to_original(*found, trials_.work) : std::nullopt;
        if (!plan || plan->objective > most) return false;
        plan_ = *std::move(plan);
        return true;
    }

    /// Frees ever more convoys until there is a plan, and then holds again those that it can.
    bool find_plan(const std::vector<ComponentId>& loose, std::vector<ComponentId>& freed) {
        if (kept_.empty()) return false;
        while (!has_plan(freed)) {
            if (freed.size() == loose.size()) return false;
            freed.assign(loose.begin(), loose.begin() + std::min(std::ssize(loose), 3 * std::ssize(freed) + 1));
        }
        const std::vector<ComponentId> candidates = freed;
        const std::int64_t limit = trials_.work.ticks + most_failed_trials * ticks_;
        needed_changes(candidates.size(), [&](const std::vector<std::size_t>& positions) {
            std::vector<ComponentId> fewer(positions.size());
            std::ranges::transform(positions, fewer.begin(),
                                   [&](std::size_t position) { return candidates[position]; });
            if (trials_.work.ticks >= limit || !has_plan(fewer)) return false;
            freed = std::move(fewer);
            return true;
        });
        return true;
    }

    void offer_plan() {
        plan_.source = "repair";
        best_so_far_.offer(plan_);
    }

    /// Finds the best loads for the plan's timetable, and better places for the convoys that are free.
    void improve(const Restatement& restatement, std::int64_t free) {
        const StopToken& stop_token = context_.stop_token;
        offer_plan();
        const auto base = std::make_shared<const legs::LegBase>(restatement.changed, Techniques(), stop_token);
        if (stop_token.requested()) return;
        std::optional<Solution> polished;
        if (const std::optional<Solution> start = restatement.to_changed(plan_)) {
            const auto& schedule = std::any_cast<const Schedule&>(start->content);
            const legs::TimetableRequest request{
                .cutoff = start->objective, .res_ticks = ticks_, .dive_ticks = ticks_, .stop_token = stop_token};
            if (const auto timetable = on_legs(base->network, timetable_of(base->network.problem(), schedule)))
                polished = best_plan_for(base, *timetable, request, trials_.work).solution;
        }
        if (take(restatement, polished, plan_.objective) && free == 0 && !problem_.variant.whole_vehicles) return;
        take(restatement, search_briefly(restatement, ticks_ * (1 + free / 4), false).incumbent, plan_.objective);
    }

    SearchResult search_briefly(const Restatement& restatement, std::int64_t ticks, bool heuristics_only) {
        SearchOptions options = context_.side_search();
        options.start = restatement.to_changed(plan_);
        options.companions_only = heuristics_only;
        options.known_bound = 0;
        options.known_bound_source = "trivial";
        options.work_limit = std::min(ticks, best_so_far_.work_left() - trials_.work.ticks);
        std::optional<Search> search = make_leg_search(restatement.changed, context_, std::move(options));
        SearchResult result;
        if (search) result = search->run();
        trials_.work += result.progress.work;
        nodes_ += result.progress.nodes;
        return result;
    }

    /// Takes only the bound from a search that was free to move the convoys.
    void conclude(const SearchResult& free) {
        best_so_far_.count("repair", 0, trials_.work);
        best_so_far_.raise_bound(std::min(free.progress.bound, plan_.objective), free.bound_source);
        const Plan so_far = best_so_far_.plan();
        SearchResult result;
        result.status = so_far.status == Plan::Status::optimal ? SearchStatus::optimal : SearchStatus::unknown;
        if (context_.stop_token.requested())
            result.stop = context_.stop_token.interrupted() ? StopReason::interrupted : StopReason::time_limit;
        result.progress.nodes = nodes_;
        result.progress.bound = best_so_far_.bound();
        result.bound_source = so_far.bound_source;
        best_so_far_.conclude(result);
    }

    const Plan& earlier_;
    const Holds& holds_;
    const std::vector<ComponentId>& held_;
    const Problem& problem_;
    const SolveContext& context_;
    BestSoFar& best_so_far_;
    std::int64_t ticks_, nodes_ = 0;
    Trials trials_;
    Solution plan_;                  ///< The best repair so far.
    std::vector<ComponentId> kept_;  ///< Those that fit.
};

}  // namespace

bool repair(const Plan& earlier, const Holds& holds, const std::vector<ComponentId>& held, const SolveContext& context,
            BestSoFar& best_so_far) {
    return Repair(earlier, holds, held, context, best_so_far).run();
}

}  // namespace muster
