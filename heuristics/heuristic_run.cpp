#include "muster/heuristics/heuristic_run.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "muster/heuristics/annealing/plan_of.hpp"
#include "muster/heuristics/neighbourhood.hpp"

namespace muster::annealing {
namespace {

/// A timetable is polished if its plan is at most this much dearer than the best.
constexpr double polishing_margin = 0.02;

/// A timetable that leaves idle vehicles no room mostly has it once its jobs may move by so many periods.
constexpr Period shift_for_room = 2;
/// Once that has happened, a run tries its best timetable this often.
constexpr std::int64_t tries_for_room = 32, least_ticks_per_try = 1000;
/// A search by LPs may take as long as its run, or this long.
constexpr std::int64_t least_search_ticks = 30'000;

/// Log-uniform.
double some_heat(Random& random, double least, double most) {
    return least * std::pow(most / least, random.fraction());
}

}  // namespace

std::int64_t HeuristicRun::search_ticks() const { return std::clamp(length_, least_search_ticks, ticks_per_search); }

std::unique_ptr<Chain> HeuristicRun::make_chain(const Setting& setting) {
    const Catalog& catalog = setting.catalogs[strategy.caution];
    if (strategy.kind == Strategy::Kind::reinsertion) {
        const double hot = strategy.started <= 1 ? 0.05 : some_heat(random_, 0.012, 0.08);
        return make_reinsertion_chain(catalog, start_, setting.prices, {length_, hot, 0.002}, random_.next());
    }
    const bool eager = strategy.kind == Strategy::Kind::eager;
    const double hot = eager ? some_heat(random_, 0.2, 2) : some_heat(random_, 0.04, 0.25);
    const Cooling cooling =
        eager ? Cooling{length_, hot, 0.03} : Cooling{length_, hot, 0.003, hot * some_heat(random_, 8, 35)};
    return make_decoding_chain(catalog, start_, eager, cooling, random_.next());
}

std::optional<Solution> HeuristicRun::advance(const Setting& setting, std::int64_t ticks, Work& work) {
    const std::int64_t before = work.ticks;
    ticks = std::min(ticks, length_ - spent);
    std::optional<Solution> plan;
    if (strategy.kind == Strategy::Kind::neighbourhood) {
        plan = search_neighbourhoods(setting, ticks, work);
        spent += work.ticks - before;
        return plan;
    }
    if (!chain_) chain_ = make_chain(setting);
    const std::int64_t step =
        setting.catalogs.size() > 1 ? std::max(length_ / tries_for_room, least_ticks_per_try) : ticks;
    for (const std::int64_t end = spent + ticks; spent < end && !setting.stop_token.requested();) {
        chain_->advance(std::min(end, spent + step), setting.stop_token);
        work.ticks += chain_->ticks() - std::exchange(spent, chain_->ticks());
        if (std::optional<Solution> found = realise(setting, finished(), work); found && found->objective == cost)
            plan = std::move(found);
    }
    return plan && plan->objective < setting.best ? plan : std::nullopt;
}

std::optional<Solution> HeuristicRun::realise(const Setting& setting, bool last, Work& work) {
    const Catalog& catalog = setting.catalogs[strategy.caution];
    const double estimate = chain_->best_cost * catalog.transport().cost_unit;
    if (estimate >= setting.best * (last ? 1 + polishing_margin : 1)) {
        cost = std::min(cost, estimate);
        return std::nullopt;
    }
    const char* source = strategy.kind == Strategy::Kind::reinsertion ? "reinsertion" : "annealing";
    std::optional<Solution> plan;
    if (std::exchange(realised_, estimate) > estimate) {
        for (auto level = setting.catalogs.begin() + strategy.caution; !plan && level != setting.catalogs.end();
             ++level) {
            plan = plan_of(*level, chain_->best, source, work);
            lacked_room = lacked_room || !plan;
        }
        if (plan && plan->objective < cost) std::tie(cost, jobs) = std::pair(plan->objective, chain_->best);
        if (!plan) {
            // The chain is to offer the next timetable that beats the plans of this run.
            chain_->best_cost = cost / catalog.transport().cost_unit;
            realised_ = chain_->best_cost * catalog.transport().cost_unit;
        }
    }
    if (!last || !setting.polishing || !has_small_neighbourhoods(chain_->best)) return plan;
    polishing_ticks -= work.ticks;
    std::optional<Solution> polished = polish(setting.catalogs.front(), chain_->best, lacked_room ? shift_for_room : 0,
                                              std::min(cost, setting.best), search_ticks(), setting.stop_token, work);
    polishing_ticks += work.ticks;
    if (!polished || polished->objective >= cost) return plan;
    polished->source = "res";
    cost = polished->objective;
    jobs.clear();
    return polished;
}

std::optional<Solution> HeuristicRun::search_neighbourhoods(const Setting& setting, std::int64_t ticks, Work& work) {
    const Catalog& catalog = setting.catalogs.front();
    std::optional<Solution> best;
    // Each search is short, so the run ends as soon as another run has a better plan to start from.
    if (cost == infinity) cost = setting.best;
    if (setting.best < cost) spent = length_;
    for (const std::int64_t end = work.ticks + ticks;
         !finished() && work.ticks < end && !setting.stop_token.requested();) {
        std::optional<Solution> found =
            search_neighbourhood(catalog, start_, cost, search_ticks(), random_, setting.stop_token, work);
        if (!found) continue;
        found->source = "local-search";
        cost = found->objective;
        start_ = sequence_of(catalog, std::any_cast<const Schedule&>(found->content)).value_or(start_);
        best = std::move(found);
    }
    return best;
}

}  // namespace muster::annealing
