#include "muster/heuristics/paper_method.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "muster/heuristics/rel_res.hpp"
#include "muster/lp/dpm/model_size.hpp"

namespace muster {
namespace {

std::int64_t loading_ticks(const ModelSize& size, const RelResTuning& tuning) {
    return static_cast<std::int64_t>(tuning.ticks_per_column * size.columns);
}

SearchOptions without_pauses(SearchOptions options) {
    options.pauses = false;
    return options;
}

class RelCompanion final : public Companion {
public:
    RelCompanion(std::shared_ptr<const Transport> transport, const SearchOptions& options, const RelResTuning& tuning,
                 std::int64_t least_slice)
        : scheme_(std::move(transport), options, tuning), least_slice_(least_slice) {}

    [[nodiscard]] std::string name() const override { return "rel"; }
    CompanionResult advance(const CompanionRequest& request) override {
        return scheme_.advance(std::max(request.tick_limit, least_slice_), request.cutoff);
    }

private:
    RelRes scheme_;
    std::int64_t least_slice_;
};

/// The first step of `rel-res` and of `--root rel`: DPM-REL and DPM-RES. It leaves its plan and its bound in the
/// options of the second.
class FirstStep {
public:
    FirstStep(const std::shared_ptr<const Transport>& transport, SearchOptions& options)
        : options_(options), tuning_{transport->tuner}, scheme_(transport, without_pauses(options), tuning_) {
        const std::int64_t least_slice =
            std::max<std::int64_t>(1, 4 * loading_ticks(estimate_model_size(*transport), tuning_));
        for (bool more = true; more;) {
            const double best = objective();
            const double cutoff = std::isfinite(best) ? best - 0.99 * options.gap * std::abs(best) : infinity;
            CompanionResult slice = scheme_.advance(std::max(least_slice, end_.work.ticks / 16), cutoff);
            take(slice);
            more = !slice.exhausted && end_.gap() > options.gap && has_budget();
        }
    }

    /// Makes one account of both steps.
    void prepend_to(SearchResult& result) const {
        const auto shift = [&](Progress& progress) {
            progress.nodes += end_.nodes;
            progress.work += end_.work;
        };
        shift(result.progress);
        if (milestones_.root) result.root = {options_.known_bound_source, start_source_, end_};
        result.companions.push_back({"rel", end_.work, end_.seconds, scheme_.progress().bound});
        for (Progress& progress : result.trajectory) shift(progress);
        for (IncumbentRecord& record : result.incumbents) shift(record.progress);
        result.trajectory.insert(result.trajectory.begin(), trajectory_.begin(), trajectory_.end());
        if (!incumbents_.empty() && !result.incumbents.empty()) result.incumbents.erase(result.incumbents.begin());
        result.incumbents.insert(result.incumbents.begin(), incumbents_.begin(), incumbents_.end());
        for (const auto which :
             {&Milestones::root, &Milestones::ten_percent, &Milestones::five_percent, &Milestones::closed}) {
            std::optional<Progress>& milestone = result.milestones.*which;
            if (milestone) shift(*milestone);
            if (milestones_.*which) milestone = milestones_.*which;
        }
    }

    [[nodiscard]] std::int64_t nodes() const { return end_.nodes; }
    [[nodiscard]] std::int64_t ticks() const { return end_.work.ticks; }
    [[nodiscard]] double res_seconds() const { return scheme_.res_seconds(); }

private:
    [[nodiscard]] double objective() const { return options_.start ? options_.start->objective : infinity; }

    [[nodiscard]] bool has_budget() const {
        const std::optional<Progress>& root = milestones_.root;
        if (end_.work.ticks >= options_.work_limit) return false;
        return !root || end_.work.ticks < std::max<std::int64_t>(tuning_.least_rel_ticks,
                                                                 tuning_.rel_ticks_per_root_tick * root->work.ticks);
    }

    void take(CompanionResult& slice) {
        if (slice.bound > options_.known_bound) {
            options_.known_bound = slice.bound;
            options_.known_bound_source = "rel";
        }
        const Progress before = std::exchange(end_, scheme_.progress());
        for (Solution& plan : slice.solutions) {
            if (plan.objective >= objective()) continue;
            end_.objective = plan.objective;
            incumbents_.push_back({plan.source, end_});
            options_.start = std::move(plan);
        }
        end_.objective = objective();
        if (options_.start) start_source_ = options_.start->source;
        end_.bound = std::min(options_.known_bound, end_.objective);
        if (end_.bound > before.bound || end_.objective < before.objective) trajectory_.push_back(end_);
        const auto note = [&](std::optional<Progress>& milestone, bool reached) {
            if (reached && !milestone) milestone = end_;
        };
        note(milestones_.root, end_.nodes > 0);
        note(milestones_.ten_percent, end_.gap() <= 0.10);
        note(milestones_.five_percent, end_.gap() <= 0.05);
        for (SearchObserver* observer : options_.observers) observer->on_progress(end_);
    }

    SearchOptions& options_;
    RelResTuning tuning_;
    RelRes scheme_;
    Progress end_;
    std::string start_source_;
    Milestones milestones_;
    std::vector<Progress> trajectory_;
    std::vector<IncumbentRecord> incumbents_;
};

}  // namespace

PaperResult run_after_rel(const std::shared_ptr<const Transport>& transport, const SearchOptions& options,
                          const std::function<SearchResult(const SearchOptions&)>& go_on) {
    require_model_fits(*transport, options.memory_limit);
    SearchOptions second = options;
    const FirstStep first(transport, second);
    if (second.node_limit != no_work_limit)
        second.node_limit = std::max<std::int64_t>(second.node_limit - first.nodes(), 0);
    if (second.work_limit != no_work_limit) second.work_limit -= first.ticks();
    PaperResult result{go_on(second), first.res_seconds()};
    first.prepend_to(result.search);
    return result;
}

std::optional<BudgetedCompanion> make_rel_companion(const std::shared_ptr<const Transport>& transport,
                                                    const SearchOptions& options, double share) {
    if (share <= 0) return std::nullopt;
    const RelResTuning tuning{transport->tuner};
    const ModelSize size = estimate_model_size(*transport);
    if (size.bytes > tuning.companion_memory * available_memory(options.memory_limit)) return std::nullopt;
    // Its first slice builds the model and loads it, so the tree must earn twice the ticks of loading first.
    const double delay = std::max(tuning.quick_search_ticks, 2 * tuning.ticks_per_column * size.columns / share);
    if (delay >= static_cast<double>(no_work_limit) / 2) return std::nullopt;
    SearchOptions inner = options;
    inner.threads = 1;
    inner.node_limit = no_work_limit;
    return BudgetedCompanion{std::make_shared<RelCompanion>(transport, inner, tuning, loading_ticks(size, tuning)),
                             {share, static_cast<std::int64_t>(delay), 0}};
}

}  // namespace muster
