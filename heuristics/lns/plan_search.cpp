#include "muster/heuristics/lns/plan_search.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/heuristics/board/board_of.hpp"
#include "muster/heuristics/board/plan_of.hpp"
#include "muster/heuristics/lns/construction.hpp"

namespace muster::lns {
namespace {

constexpr std::int64_t least_lanes = 2, most_lanes = 32;
/// DPM-RES may take one part in so many of the work.
constexpr std::int64_t ticks_per_polishing_tick = 8;
/// A construction that gives no plan is mended by a run, which is looked at so many times.
constexpr std::int64_t mending_steps = 32;
/// The weight of idle vehicles' overflow falls by this factor after each run that did not have to raise it.
constexpr double easing = 0.9;

/// Boards that are no plans compare by their violation first.
std::pair<double, double> rank_of(const Board& board) { return {board.violation(), board.score().cost()}; }

}  // namespace

PlanSearch::PlanSearch(const Catalog& catalog)
    : catalog_(catalog), techniques_(catalog.base->techniques), tuning_{techniques_.tuner} {}

std::int64_t PlanSearch::least_length() const {
    constexpr std::int64_t ticks_per_pair = 250, most_per_convoy = 2000;
    return catalog_.convoys() * std::min(ticks_per_pair * catalog_.convoys(), most_per_convoy);
}

/// Runs double in length until they are ripe. From then on, more of them find more than longer ones would.
std::int64_t PlanSearch::length() const {
    const auto spent = static_cast<double>(spent_);
    const double ripe = tuning_.ripe_length * catalog_.convoys() * catalog_.convoys();
    const double growth = tuning_.growth * least_lanes / static_cast<double>(std::max(width_, least_lanes));
    return std::max(least_length(), static_cast<std::int64_t>(std::min(growth * spent, std::sqrt(ripe * spent))));
}

/// Runs that go on together cannot start from each other's plans. That costs little as long as they take no more than
/// all the work before them.
std::int64_t PlanSearch::earned_lanes() const {
    const std::int64_t earned = std::max(least_lanes + spent_ / tuning_.ticks_per_lane, spent_ / (1 + length()));
    return std::min(earned, most_lanes);
}

void PlanSearch::offer_start(const Board& board) {
    if (!start_ || rank_of(board) < rank_of(*start_)) start_ = board;
}

std::optional<Solution> PlanSearch::begin(Random& random, const StopToken& stop_token, Work& work) {
    start_ = construct(catalog_, tuning_.moves, random, stop_token);
    if (!start_) return std::nullopt;
    work.ticks += start_->steps() / steps_per_tick;
    std::optional<Solution> plan = plan_of(*start_, "construction", work).solution;
    if (!plan) {
        const Cooling cooling{2 * least_length(), tuning_.least_heat, tuning_.cold, guidance(0, random)};
        Run run({*start_, MovePicker(tuning_.moves)}, cooling, "construction", tuning_, random.next());
        while (!plan && !run.finished() && !stop_token.requested())
            plan = run.advance(1 + cooling.ticks / mending_steps, infinity, stop_token, work);
        start_ = run.best().value_or(run.chain().board());
        crowding_ = run.raised_crowding();
    }
    if (plan) best_ = plan->objective;
    return plan;
}

void PlanSearch::adopt(const Solution& plan, Work& work) {
    if (plan.objective >= best_) return;
    const std::optional<Board> board = board_of(catalog_, std::any_cast<const Schedule&>(plan.content));
    if (board) work.ticks += board->steps() / steps_per_tick;
    // Its loadings are only near the plan's, so it may lack a vehicle or two, which a run soon finds.
    if (board && (!start_ || best_ == infinity || board->score().cost() + board->violation() < start_->score().cost()))
        start_ = board;
    best_ = plan.objective;
}

/// What suits one instance misleads on another, so runs differ.
Guidance PlanSearch::guidance(double hot, Random& random) const {
    constexpr double widest_factor = 3, most_heat = 0.5;
    if (!techniques_.reinsertion) return {};
    return {tuning_.exact_services * std::pow(widest_factor, random.fraction()),
            random.chance(0.5) ? tuning_.rent * std::min(hot, most_heat) * random.fraction() : 0};
}

void PlanSearch::propose(Board board, Random& random) {
    const auto ticks = static_cast<std::int64_t>(tuning_.dive_length * static_cast<double>(least_length()));
    const Cooling cooling{1 + ticks, tuning_.dive_heat, std::min(tuning_.dive_heat, tuning_.cold), guidance(0, random)};
    const MovePicker picker = lanes_.empty() ? MovePicker(tuning_.moves) : lanes_.front().picker;
    auto run =
        std::make_unique<Run>(Run::Start{std::move(board), picker, crowding_}, cooling, "dive", tuning_, random.next());
    lanes_.push_back({.run = std::move(run), .picker = picker, .is_guest = true});
}

void PlanSearch::start_run(Lane& lane, Random& random) {
    // A short run could not recover from much heat.
    const double most = std::clamp(tuning_.heat_per_tick * static_cast<double>(length()) / catalog_.convoys(),
                                   tuning_.least_heat, std::max(tuning_.least_heat, tuning_.most_heat));
    const double hot = tuning_.least_heat * std::pow(most / tuning_.least_heat, random.fraction());
    const Cooling cooling{length(), hot, std::min(hot, tuning_.cold), guidance(hot, random)};
    lane.run = std::make_unique<Run>(Run::Start{*start_, lane.picker, crowding_}, cooling, "annealing", tuning_,
                                     random.next());
}

std::vector<PlanSearch::Task> PlanSearch::tasks(std::int64_t lanes, std::int64_t ticks, Random& random,
                                                const StopToken& stop_token) {
    if (!start_ || !techniques_.annealing) return {};
    while (std::ranges::count(lanes_, false, &Lane::is_guest) < lanes)
        lanes_.push_back({nullptr, MovePicker(tuning_.moves)});
    std::vector<Task> tasks;
    for (Lane& lane : lanes_) {
        if (!lane.is_guest && lanes-- <= 0) continue;
        if (!lane.run) start_run(lane, random);
        tasks.emplace_back([&lane, &stop_token, ticks, best = best_](Work& work) {
            const std::int64_t before = work.ticks;
            lane.found = lane.run->advance(ticks, best, stop_token, work);
            lane.ticks = work.ticks - before;
        });
    }
    return tasks;
}

void PlanSearch::keep(std::optional<Solution> plan, const Run& run, std::vector<Solution>& plans) {
    if (!plan || plan->objective >= best_) return;
    best_ = plans.emplace_back(*std::move(plan)).objective;
    start_ = run.best();
}

std::vector<Solution> PlanSearch::collect() {
    std::vector<Solution> plans;
    for (Lane& lane : lanes_) {
        if (!lane.run) continue;
        spent_ += std::exchange(lane.ticks, 0);
        lane.picker = lane.run->chain().picker();
        keep(std::exchange(lane.found, std::nullopt), *lane.run, plans);
        crowding_ = std::max(crowding_, lane.run->raised_crowding());
        if (!lane.run->finished()) continue;
        if (lane.run->raised_crowding() == 0) crowding_ *= easing;
        if (best_ == infinity) offer_start(lane.run->chain().board());
        std::unique_ptr<Run> run = std::move(lane.run);
        if (techniques_.local_search && run->is_near(best_)) ended_.push_back(std::move(run));
    }
    std::erase_if(lanes_, [](const Lane& lane) { return lane.is_guest && !lane.run; });
    return plans;
}

std::vector<PlanSearch::Task> PlanSearch::polishing_tasks(std::size_t most, const StopToken& stop_token) {
    std::vector<std::unique_ptr<Run>> runs = std::exchange(ended_, {});
    if (polishing_ticks_ * ticks_per_polishing_tick > spent_) return {};
    std::ranges::stable_sort(runs, {}, [](const auto& run) { return run->best()->score().cost(); });
    for (std::unique_ptr<Run>& run : runs) {
        if (polishing_.size() < most && run->is_near(best_)) polishing_.push_back({std::move(run)});
    }
    std::vector<Task> tasks;
    tasks.reserve(polishing_.size());
    for (Polishing& one : polishing_) {
        tasks.emplace_back([&one, &stop_token, best = best_](Work& work) {
            one.found = one.run->polish(best, stop_token, work);
            one.ticks = work.ticks;
        });
    }
    return tasks;
}

std::vector<Solution> PlanSearch::collect_polished() {
    std::vector<Solution> plans;
    if (!polishing_.empty()) polishing_length_ = std::ranges::max_element(polishing_, {}, &Polishing::ticks)->ticks;
    for (Polishing& one : std::exchange(polishing_, {})) {
        polishing_ticks_ += one.ticks;
        keep(std::move(one.found), *one.run, plans);
    }
    return plans;
}

void PlanSearch::remember(std::map<std::string, double>& memory) const {
    memory["annealing"] = static_cast<double>(spent_);
    memory["polishing"] = static_cast<double>(polishing_ticks_);
    memory["crowding"] = crowding_;
}

void PlanSearch::recall(std::map<std::string, double> memory) {
    spent_ = std::llround(std::abs(memory["annealing"]));
    polishing_ticks_ = std::llround(std::abs(memory["polishing"]));
    crowding_ = std::max(crowding_, memory["crowding"]);
}

std::map<std::string, std::int64_t> PlanSearch::counters() const {
    std::map<std::string, std::int64_t> counters;
    for (const Lane& lane : lanes_) {
        for (std::size_t index = 0; index < neighbourhoods().size() && !lane.is_guest; ++index) {
            std::string name = "move_" + std::string(neighbourhoods()[index].name);
            std::ranges::replace(name, '-', '_');
            const MoveTally& tally = lane.picker.tallies[index];
            counters[name + "_tried"] += tally.tried;
            counters[name + "_accepted"] += tally.accepted;
            counters[name + "_improved"] += tally.improved;
            counters[name + "_ticks"] += tally.steps / steps_per_tick;
        }
    }
    return counters;
}

}  // namespace muster::lns
