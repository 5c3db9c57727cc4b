#include "muster/solver/best_so_far.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/solver/solve.hpp"

namespace muster {
namespace {

/// A plan is too large to copy after each round of the search.
constexpr double seconds_between_updates = 0.1;

Plan::Options recorded(const SolveContext& context) {
    Plan::Options options{context.options.variant, {}};
    options.variant.whole_vehicles |= options.variant.packed_vehicles;
    for (OptionRecord& record : option_table()) {
        std::ranges::replace(record.name, '-', '_');
        if (const auto value = record.get(context.options)) options.settings[record.name] = *value;
    }
    for (const char* in_variant : {"fleet", "sharing", "vehicles"}) options.settings.erase(in_variant);
    options.settings["threads"] = std::int64_t{context.threads};
    return options;
}

Plan::Status status_of(SearchStatus status) {
    switch (status) {
        case SearchStatus::optimal:
            return Plan::Status::optimal;
        case SearchStatus::feasible:
            return Plan::Status::feasible;
        case SearchStatus::infeasible:
            return Plan::Status::infeasible;
        case SearchStatus::unknown:
            break;
    }
    return Plan::Status::unknown;
}

Plan::StopReason stop_of(StopReason reason) {
    switch (reason) {
        case StopReason::time_limit:
            return Plan::StopReason::time_limit;
        case StopReason::node_limit:
            return Plan::StopReason::node_limit;
        case StopReason::work_limit:
            return Plan::StopReason::work_limit;
        case StopReason::memory_limit:
            return Plan::StopReason::memory_limit;
        case StopReason::interrupted:
            return Plan::StopReason::interrupted;
        case StopReason::finished:
            break;
    }
    return Plan::StopReason::finished;
}

std::optional<double> seconds_of(const std::optional<Progress>& moment) {
    return moment ? std::optional(moment->seconds) : std::nullopt;
}

void add_counters(const SearchResult& result, std::map<std::string, std::int64_t>& counters) {
    counters["rounds"] = result.rounds;
    counters["max_depth"] = result.max_depth;
    counters["failed_nodes"] = result.failed_nodes;
    counters["given_up_nodes"] = result.given_up_nodes;
    for (const auto& [stage, nodes] : result.stages) counters["stage_" + stage] = nodes;
    for (const auto& [flaw, nodes] : result.flaws) counters["flaw_" + flaw] = nodes;
    counters["probes"] = result.probing.probes;
    counters["probing_lps"] = result.probing.work.lps;
    counters["probing_lp_iterations"] = result.probing.work.lp_iterations;
    counters["probing_cutoffs"] = result.probing.cutoffs;
    counters["probing_fixings"] = result.probing.fixings;
    for (const CompanionRecord& companion : result.companions) {
        std::string name = companion.name;
        std::ranges::replace_if(
            name, [](char letter) { return letter == '-' || letter == ' '; }, '_');
        counters[name + "_ticks"] += companion.work.ticks;
        for (const auto& [counter, amount] : companion.counters) counters[counter] += amount;
    }
    for (const SpeedupEstimate& estimate : result.speedups) {
        counters["estimated_speedup_percent_" + std::to_string(estimate.threads)] =
            std::llround(100 * estimate.speedup);
    }
}

}  // namespace

BestSoFar::BestSoFar(const SolveContext& context, const std::string& instance) : context_(context) {
    plan_.instance = instance;
    plan_.version = version();
    plan_.options = recorded(context);
    publish();
}

void BestSoFar::expect(Adopt adopt, double sign) {
    adopt_ = std::move(adopt);
    sign_ = sign;
    if (context_.options.trace) trace_.emplace(Trace::Format::json_lines, sign);
    if (context_.options.vbc) vbc_.emplace(Trace::Format::vbc, sign);
}

void BestSoFar::offer(const Solution& solution) {
    if (within_cutoff(solution)) keep(solution, plan_.nodes);
}

void BestSoFar::insist(const Solution& solution) {
    incumbent_.reset();
    keep(solution, plan_.nodes);
}

void BestSoFar::put_delay_first(const Problem& given, Objective objective) {
    if (objective == Objective::cost) return;
    plan_.delay = Plan::Delay();
    delay_of_ = [&given, objective](const Solution& solution) {
        return worst_delay(given, objective, std::any_cast<const Schedule&>(solution.content));
    };
}

void BestSoFar::raise_delay_bound(Period bound) {
    plan_.delay->bound = std::max(plan_.delay->bound, bound);
    publish();
}

bool BestSoFar::within_cutoff(const Solution& solution) const {
    return solution.objective <= cutoff() + least_gap * std::abs(cutoff());
}

void BestSoFar::keep_found(const Solution& solution, std::int64_t nodes) {
    if (!restatement_) return keep(solution, nodes);
    if (solution.objective >= mapped_back_ || (incumbent_ && incumbent_->objective <= solution.objective)) return;
    mapped_back_ = solution.objective;
    const std::optional<Solution> original = restatement_->to_original(solution, side_work_);
    if (original && within_cutoff(*original)) keep(*original, nodes);
}

bool BestSoFar::falls_short_of(const SearchResult& result) const {
    if (!restatement_ || !result.incumbent) return false;
    return !incumbent_ || costs_more(incumbent_->objective, result.incumbent->objective);
}

void BestSoFar::keep(const Solution& solution, std::int64_t nodes) {
    const Period worst = delay().worst.value_or(0), its_delay = delay_of_ ? delay_of_(solution) : 0;
    if (incumbent_ && std::pair(worst, incumbent_->objective) <= std::pair(its_delay, solution.objective)) return;
    adopt_(solution, plan_);
    if (delay_of_) plan_.delay->worst = its_delay;
    // Costs compare only among plans of one delay.
    if (its_delay < worst) plan_.trajectory.clear();
    incumbent_ = solution;
    const double seconds = context_.stop_token.elapsed();
    plan_.incumbents.push_back({sign_ * solution.objective, solution.source, seconds, nodes});
    plan_.trajectory.push_back({seconds, nodes, shown(solution.objective), shown(bound_)});
    publish();
}

void BestSoFar::raise_bound(double bound, const std::string& source) {
    if (bound <= bound_) return;
    bound_ = bound;
    plan_.bound_source = source;
    publish();
}

void BestSoFar::set_fractional_bound(double bound) { plan_.fractional_bound = shown(bound); }

void BestSoFar::warn(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) context_.say("warning: " + plan_.warnings.emplace_back(warning));
}

void BestSoFar::count(const std::string& stage, std::int64_t nodes, const Work& work) {
    side_work_ += work;
    plan_.counters[stage + "_nodes"] += nodes;
    plan_.counters[stage + "_ticks"] += work.ticks;
}

std::int64_t BestSoFar::work_left() const {
    constexpr double ticks_per_unit = 1e6;
    const std::optional<double>& limit = context_.options.work_limit;
    return limit ? std::llround(*limit * ticks_per_unit) - ticks() : no_work_limit;
}

std::int64_t BestSoFar::nodes_left() const {
    const std::optional<std::int64_t>& limit = context_.options.node_limit;
    return limit ? std::max<std::int64_t>(*limit - plan_.nodes, 0) : no_work_limit;
}

void BestSoFar::absorb(const std::string& stage, BestSoFar& part, std::optional<double> offset) {
    const Plan& theirs = part.plan_;
    ++parts_;
    count(stage, theirs.nodes, part.work());
    plan_.abandoned_nodes += theirs.abandoned_nodes;
    out_of_memory_ = out_of_memory_ || theirs.stop == Plan::StopReason::memory_limit;
    const std::int64_t before = std::exchange(plan_.nodes, plan_.nodes + theirs.nodes);
    plan_.samples.insert(plan_.samples.end(), theirs.samples.begin(), theirs.samples.end());
    if (!offset) return;
    for (const auto& [name, amount] : theirs.counters) plan_.counters[name] += amount;
    plan_.milestones = theirs.milestones;
    plan_.root = theirs.root;
    const auto shifted = [&](std::optional<double> cost) { return cost ? std::optional(*cost + *offset) : cost; };
    if (plan_.root)
        plan_.root = {theirs.root->source, shifted(theirs.root->bound), shifted(theirs.root->objective),
                      theirs.root->plan_source};
    // Only its bounds are sure to be this solve's too, and only up to this solve's own.
    std::vector<Plan::Progress>& points = plan_.trajectory;
    for (const Plan::Progress& point : theirs.trajectory) {
        const auto next = std::ranges::upper_bound(points, point.seconds, {}, &Plan::Progress::seconds);
        if (!point.bound) continue;
        const Plan::Progress last = next == points.begin() ? Plan::Progress() : next[-1];
        const double bound =
            std::min({*point.bound + *offset, bound_, next == points.end() ? infinity : next->bound.value_or(0)});
        if (bound > last.bound.value_or(0))
            points.insert(next, {point.seconds, before + point.nodes, last.objective, bound});
    }
    trace_ = std::move(part.trace_);
    vbc_ = std::move(part.vbc_);
}

void BestSoFar::absorb(const std::string& stage, const SearchResult& part, Work own_work) {
    count(stage, part.progress.nodes, own_work += part.progress.work);
    plan_.nodes += part.progress.nodes;
    plan_.abandoned_nodes += part.failed_nodes;
    out_of_memory_ = out_of_memory_ || part.stop == StopReason::memory_limit;
}

std::optional<Plan::StopReason> BestSoFar::limit() const {
    if (context_.stop_token.interrupted()) return Plan::StopReason::interrupted;
    if (context_.stop_token.requested()) return Plan::StopReason::time_limit;
    if (nodes_left() == 0) return Plan::StopReason::node_limit;
    if (work_left() <= 0) return Plan::StopReason::work_limit;
    return out_of_memory_ ? std::optional(Plan::StopReason::memory_limit) : std::nullopt;
}

bool BestSoFar::closed() const {
    if (!incumbent_) return bound_ >= cutoff();
    // A part's bound and the checker's cost are two sums for one plan.
    return delay_is_least() &&
           (relative_gap(incumbent_->objective, bound_) <= context_.options.gap + tolerance::cost_between_lps ||
            incumbent_->objective - bound_ <= context_.options.absolute_gap);
}

void BestSoFar::finish() {
    concluded_ = true;
    plan_.stop = closed() ? Plan::StopReason::finished : limit().value_or(Plan::StopReason::finished);
    if (!incumbent_) {
        plan_.status = infeasible() ? Plan::Status::infeasible : Plan::Status::unknown;
    } else {
        plan_.status = closed() ? Plan::Status::optimal : Plan::Status::feasible;
        if (relative_gap(incumbent_->objective, bound_) <= least_gap) bound_ = incumbent_->objective;
        plan_.trajectory.push_back({context_.stop_token.elapsed(), plan_.nodes, incumbent_->objective, bound_});
    }
    Plan::Milestones& times = plan_.milestones;
    if (plan_.status == Plan::Status::optimal) {
        times.gap_0 = plan_.trajectory.back().seconds;
        times.gap_5 = times.gap_5.value_or(*times.gap_0);
        times.gap_10 = times.gap_10.value_or(*times.gap_5);
    } else if (times.gap_0) {
        times = {times.root, {}, {}, {}, times.res};
    }
    publish();
}

void BestSoFar::conclude(const SearchResult& result, std::optional<double> res_seconds) {
    if (result.incumbent) keep_found(*result.incumbent, result.progress.nodes);
    concluded_ = true;
    bound_ = result.progress.bound;
    main_work_ = result.progress.work;
    plan_.bound_source = result.bound_source;
    const bool short_of_it = falls_short_of(result);
    plan_.status = short_of_it ? Plan::Status::unknown : status_of(result.status);
    // The search may have been stopped before it took up its start.
    if (incumbent_ && plan_.status == Plan::Status::unknown) plan_.status = Plan::Status::feasible;
    plan_.stop = stop_of(result.stop);
    plan_.nodes = result.progress.nodes;
    plan_.abandoned_nodes = result.failed_nodes;
    if (const auto& root = result.root)
        plan_.root = {root->bound_source, shown(std::min(root->progress.bound, bound_)),
                      shown(root->progress.objective), root->plan_source};
    const Milestones& times = result.milestones;
    plan_.milestones = {seconds_of(times.root), seconds_of(times.ten_percent), seconds_of(times.five_percent),
                        seconds_of(times.closed), res_seconds};
    if (short_of_it) {
        plan_.milestones = {plan_.milestones.root, {}, {}, {}, res_seconds};
    } else if (!result.trajectory.empty()) {
        // The search has a finer record of its own time than the incumbents noted here.
        const double since = result.trajectory.front().seconds;
        std::erase_if(plan_.trajectory, [since](const Plan::Progress& point) { return point.seconds >= since; });
        for (const Progress& point : result.trajectory)
            plan_.trajectory.push_back({point.seconds, point.nodes, shown(point.objective), shown(point.bound)});
    }
    add_counters(result, plan_.counters);
    for (const auto& [name, amount] : rule_ ? rule_->finish() : std::map<std::string, std::int64_t>())
        plan_.counters["rule_" + name] += amount;
    plan_.samples = std::move(samples_);
    publish();
}

SearchOptions BestSoFar::main_search(const Problem* problem) {
    SearchOptions search = context_.main_search();
    rule_ = search.branching->start(problem);
    if (rule_) search.branching = rule_;
    search.problem = problem;
    search.schedule_of = [](const Solution& solution) { return std::any_cast<Schedule>(&solution.content); };
    search.on_sample = [this](const Sample& sample) {
        samples_.push_back(sample);
        if (rule_) rule_->learn(sample);
    };
    search.on_count = [this](const std::string& name, std::int64_t amount) {
        plan_.counters["rule_" + name] += amount;
    };
    search.work_limit = work_left();
    search.cutoff = cutoff();
    search.start = incumbent_ && restatement_ ? restatement_->to_changed(*incumbent_) : incumbent_;
    search.known_bound = incumbent_ ? std::min(bound_, incumbent_->objective) : bound_;
    search.known_bound_source = plan_.bound_source;
    search.observers = {this};
    if (trace_) search.observers.push_back(&*trace_);
    if (vbc_) search.observers.push_back(&*vbc_);
    return search;
}

Plan BestSoFar::plan() const {
    Plan plan = plan_;
    const double objective = incumbent_ ? incumbent_->objective : infinity;
    const double bound = std::min(bound_, objective);
    const double gap = relative_gap(objective, bound);
    plan.objective = shown(objective);
    plan.bound = shown(bound);
    if (gap < infinity) plan.gap = gap;
    if (!plan.bound) plan.bound_source.clear();
    plan.seconds = context_.stop_token.elapsed();
    plan.lp_iterations = work().lp_iterations;
    plan.counters["lps"] = work().lps;
    plan.counters["ticks"] = ticks();
    if (concluded_) return plan;

    if (infeasible()) {
        plan.status = Plan::Status::infeasible;
    } else if (delay_is_least() &&
               (gap <= context_.options.gap || objective - bound <= context_.options.absolute_gap)) {
        plan.status = Plan::Status::optimal;
    } else {
        plan.status = incumbent_ ? Plan::Status::feasible : Plan::Status::unknown;
        plan.stop = context_.stop_token.interrupted() ? Plan::StopReason::interrupted : Plan::StopReason::time_limit;
    }
    return plan;
}

void BestSoFar::deliver_traces() const {
    if (trace_) context_.options.trace(trace_->text());
    if (vbc_) context_.options.vbc(vbc_->text());
}

void BestSoFar::on_progress(const Progress& progress) {
    plan_.nodes = progress.nodes;
    main_work_ = progress.work;
    if (watcher_) watcher_(progress);
    // That there is no solution is for conclude() to say: an empty tree may be the cutoff's doing.
    if (progress.bound <= bound_ || progress.bound == infinity) return;
    bound_ = progress.bound;
    plan_.bound_source = "tree";
    if (progress.seconds < next_update_) return;
    next_update_ = progress.seconds + seconds_between_updates;
    publish();
}

void BestSoFar::on_incumbent(const Solution& solution, const Progress& progress) {
    keep_found(solution, progress.nodes);
}

void BestSoFar::publish() const {
    if (context_.options.on_update) context_.options.on_update(plan());
}

std::optional<double> BestSoFar::shown(double value) const {
    // Adding 0 turns a negative zero into a plain one.
    return std::isfinite(value) ? std::optional(sign_ * value + 0.0) : std::nullopt;
}

double BestSoFar::cutoff() const { return context_.options.cutoff ? sign_ * *context_.options.cutoff : infinity; }

}  // namespace muster
