#include "muster/engine/search.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "muster/engine/detail/ledger.hpp"
#include "muster/engine/detail/open_nodes.hpp"
#include "muster/engine/detail/task.hpp"
#include "muster/engine/detail/workers.hpp"
#include "muster/engine/registry.hpp"
#include "muster/support/error.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

using detail::OpenNode;
using detail::TaskResult;

/// What warm starts may take when no memory limit says less.
constexpr std::size_t most_warm_start_bytes = std::size_t{512} << 20U;
constexpr double seconds_between_memory_checks = 0.02;

SearchOptions completed(SearchOptions options) {
    if (options.threads < 1) throw InputError("threads: a search needs at least 1");
    if (!(options.gap >= 0)) throw InputError("gap: it must be 0 or more");
    // Past 1, a better incumbent would raise the cutoff.
    options.gap = std::clamp(options.gap, least_gap, 1.0);
    if (!options.branching) options.branching = standard_rules().make(default_rule);
    if (!options.node_selection) options.node_selection = node_selections().front().selector;
    return options;
}

struct CompanionState {
    std::shared_ptr<Companion> companion;
    CompanionBudget budget;
    CompanionRecord record;
    std::uint64_t calls = 0;
    bool exhausted = false;

    double earned = 0;

    [[nodiscard]] std::int64_t ticks_due() const {
        return exhausted ? 0 : budget.head_start + static_cast<std::int64_t>(earned) - record.work.ticks;
    }
};

}  // namespace

class Search::Driver {
public:
    Driver(std::shared_ptr<const Relaxation> relaxation, SearchOptions options)
        : options_(completed(std::move(options))), ledger_(options_, relaxation->name()), workers_(options_.threads) {
        OpenNode root;
        root.stem = detail::root_stem(std::move(relaxation));
        root.seed = mix(options_.seed, 0);
        open_.push(std::move(root));
    }

    void add_companion(std::shared_ptr<Companion> companion, CompanionBudget budget) {
        CompanionRecord record;
        record.name = companion->name();
        companions_.push_back({std::move(companion), budget, std::move(record)});
    }

    bool advance(std::int64_t ticks) {
        const std::int64_t start = ledger_.books().progress.work.ticks;
        if (options_.start) offer(*std::exchange(options_.start, std::nullopt));
        while (!(stop_ = reason_to_stop())) {
            const std::int64_t spent = ledger_.books().progress.work.ticks - start;
            if (spent >= ticks) return true;
            run_round(tree_waits() ? std::vector<OpenNode>() : select(ticks - spent), ticks);
        }
        return false;
    }

    void offer(Solution solution) {
        ledger_.offer(std::move(solution));
        settle();
    }

    void lower_cutoff(double cutoff) {
        const double before = ledger_.cutoff();
        ledger_.lower_cutoff(cutoff);
        if (ledger_.cutoff() < before) settle();
    }

    [[nodiscard]] Progress progress() const { return ledger_.progress(); }

    [[nodiscard]] SearchResult result() const {
        SearchResult result = ledger_.result(stop_.value_or(StopReason::finished));
        for (const CompanionState& state : companions_) result.companions.push_back(state.record);
        result.speedups = speedup_.estimates();
        return result;
    }

private:
    /// The companions' head starts come before the root, to give it a cutoff.
    [[nodiscard]] bool tree_waits() const {
        return std::ranges::any_of(companions_, [&](const CompanionState& state) {
            return state.ticks_due() > (tree_ticks_ > 0 ? tuning_.most_slice_ticks : 0);
        });
    }

    std::optional<StopReason> reason_to_stop() {
        if (open_.empty() || ledger_.gap_closed()) return StopReason::finished;
        if (options_.companions_only && !tree_waits() && !options_.stop_token.requested()) return StopReason::finished;
        if (options_.stop_token.interrupted()) return StopReason::interrupted;
        if (options_.stop_token.requested()) return StopReason::time_limit;
        if (nodes() >= options_.node_limit) return StopReason::node_limit;
        if (work_left() <= 0) return StopReason::work_limit;
        if (!fit_in_memory()) return StopReason::memory_limit;
        return {};
    }

    /// Sheds warm starts if need be, and says whether that was enough.
    bool fit_in_memory() {
        const std::size_t limit = options_.memory_limit;
        const std::size_t warm_limit = std::min(limit > 0 ? limit / 2 : most_warm_start_bytes, most_warm_start_bytes);
        if (open_.warm_bytes() > warm_limit) open_.shed_warm_starts(warm_limit / 2);
        if (limit == 0) return true;
        if (open_.bytes() > limit) open_.shed_warm_starts(0);
        if (const double now = options_.stop_token.elapsed(); now >= next_memory_check_) {
            next_memory_check_ = now + seconds_between_memory_checks;
            resident_bytes_ = detail::resident_bytes();
            // Freed memory seldom goes back to the system, but it is used again, so this must come before the limit.
            if (resident_bytes_ > limit - limit / 5) open_.shed_warm_starts(0);
        }
        return std::max(open_.bytes(), resident_bytes_) <= limit;
    }

    [[nodiscard]] std::int64_t nodes() const { return ledger_.books().progress.nodes; }
    [[nodiscard]] std::int64_t work_left() const { return options_.work_limit - ledger_.books().progress.work.ticks; }
    [[nodiscard]] std::int64_t mean_node_ticks() const { return tree_ticks_ / std::max<std::int64_t>(nodes(), 1); }
    [[nodiscard]] std::int64_t task_ticks() const { return std::max(mean_node_ticks(), tuning_.least_task_ticks); }

    /// The size of the batch depends on the state of the search alone, never on the threads.
    std::vector<OpenNode> select(std::int64_t ticks_left) {
        const auto open = static_cast<std::int64_t>(open_.size());
        const std::int64_t grown =
            std::max(nodes() / tuning_.nodes_per_task, std::min(tree_ticks_ / tuning_.ticks_per_task, nodes() / 2));
        // Nodes far down the order may never be needed.
        const std::int64_t promising = std::max<std::int64_t>(open / 4, 16);
        // An even number leaves fewer threads idle.
        const std::int64_t size = std::min({2 + grown - grown % 2, promising, open, tuning_.most_tasks,
                                            options_.node_limit - nodes(), 1 + ticks_left / (2 * task_ticks())});
        round_bound_ = open_.least_bound().value;
        std::vector<OpenNode> batch;
        while (std::ssize(batch) < size) batch.push_back(open_.pop());
        return batch;
    }

    std::vector<CompanionState*> due_companions() {
        std::vector<CompanionState*> due;
        for (CompanionState& state : companions_) {
            if (state.ticks_due() > 0) due.push_back(&state);
        }
        return due;
    }

    [[nodiscard]] detail::Round plan_round(std::int64_t tasks, std::int64_t step_ticks) const {
        std::int64_t patience = std::min(options_.pauses ? step_ticks : no_work_limit, work_left());
        for (const CompanionState& state : companions_) {
            if (state.exhausted || state.budget.share <= 0) continue;
            const double share = std::clamp(state.budget.share, tuning_.least_pausing_share, 1.0);
            patience = std::min(patience, static_cast<std::int64_t>(tuning_.pause_ticks / share));
        }
        return {.options = options_,
                .tuning = tuning_,
                .pseudocosts = pseudocosts_,
                .cutoff = ledger_.cutoff(),
                .bound = round_bound_,
                .tree_ticks = tree_ticks_,
                .probing_ticks = ledger_.books().probing.work.ticks,
                .task_ticks = task_ticks(),
                .task_nodes = (options_.node_limit - nodes()) / std::max<std::int64_t>(tasks, 1),
                .node_ticks = std::max(patience, nodes() > 0 ? 8 * mean_node_ticks() : 1),
                .tracing = ledger_.tracing(),
                .books = ledger_.books(),
                .first_id = ledger_.last_id() + 1,
                .tasks = tasks};
    }

    /// Runs the due companions and the batch against one frozen view, then merges what they did in a fixed order.
    void run_round(std::vector<OpenNode> batch, std::int64_t step_ticks) {
        const detail::Round round = plan_round(std::ssize(batch), step_ticks);
        const std::vector<CompanionState*> due = due_companions();
        std::vector<CompanionResult> slices(due.size());
        std::vector<TaskResult> tasks(batch.size());
        // Slices are the longest tasks, so they start first.
        workers_.run(due.size() + batch.size(), [&](std::size_t index) {
            if (index < due.size()) {
                slices[index] = run_slice(*due[index]);
            } else {
                const std::size_t task = index - due.size();
                tasks[task] = detail::run_task(round, std::move(batch[task]), static_cast<std::int64_t>(task));
            }
        });
        std::vector<std::int64_t> sizes;
        for (std::size_t index = 0; index < due.size(); ++index) {
            const std::vector<std::int64_t>& parts = slices[index].task_ticks;
            if (parts.empty()) sizes.push_back(slices[index].work.ticks);
            sizes.insert(sizes.end(), parts.begin(), parts.end());
            merge(*due[index], slices[index]);
        }
        const bool ids_shown = std::ranges::any_of(tasks, &TaskResult::ids_shown);
        for (TaskResult& task : tasks) {
            sizes.push_back(task.work.ticks);
            merge(task, ids_shown);
        }
        speedup_.add_round(sizes);
        settle();
    }

    CompanionResult run_slice(CompanionState& state) {
        const std::optional<Solution>& incumbent = ledger_.books().incumbent;
        const auto place = static_cast<std::uint64_t>(&state - companions_.data());
        const double start = options_.stop_token.elapsed();
        CompanionResult slice = state.companion->advance(
            {.incumbent = incumbent ? &*incumbent : nullptr,
             .cutoff = ledger_.cutoff(),
             .seed = mix(mix(options_.seed, 1 + place), state.calls++),
             .tick_limit = std::clamp(state.ticks_due(), tuning_.least_slice_ticks, tuning_.most_slice_ticks),
             .stop_token = options_.stop_token,
             .bound = ledger_.books().progress.bound,
             .tree_ticks = tree_ticks_,
             .root_bounded = nodes() > 0,
             .in_parallel = [this](std::size_t count, const auto& task) { workers_.run(count, task); }});
        state.record.seconds += options_.stop_token.elapsed() - start;
        return slice;
    }

    void merge(CompanionState& state, CompanionResult& slice) {
        state.exhausted = slice.exhausted;
        state.budget.share = slice.share.value_or(state.budget.share);
        state.record.work += slice.work;
        state.record.counters = std::move(slice.counters);
        state.record.bound = std::max(state.record.bound, slice.bound);
        ledger_.count(slice.work);
        ledger_.raise_bound(slice.bound, slice.bound_source.empty() ? state.record.name : slice.bound_source);
        for (Solution& solution : slice.solutions) ledger_.offer(std::move(solution));
    }

    /// Ids that a rule has seen are kept, with their gaps. Otherwise the tree nodes are numbered on.
    void merge(TaskResult& task, bool keep_ids) {
        tree_ticks_ += task.work.ticks;
        for (CompanionState& state : companions_) {
            state.earned += state.budget.share * static_cast<double>(std::clamp<std::int64_t>(
                                                     tree_ticks_ - state.budget.delay, 0, task.work.ticks));
        }
        ledger_.count(task);
        ledger_.drop(task.dropped);
        for (detail::PendingEvent& event : task.events) ledger_.report(std::move(event), keep_ids);
        for (const Sample& sample : task.samples) options_.on_sample(sample);
        for (const auto& [name, amount] : task.counts) options_.on_count(name, amount);
        for (Solution& solution : task.solutions) ledger_.offer(std::move(solution));
        for (const auto& [space, split, gain] : task.lessons) pseudocosts_[space->name].record(split, gain);
        for (OpenNode& node : task.open) open_.push(std::move(node));
        if (task.next) open_.push(*std::move(task.next), true);
    }

    /// Prunes against the cutoff, and brings the global bound up to date.
    void settle() {
        for (const OpenNode& node : open_.prune(ledger_.cutoff())) {
            ledger_.drop({node.bound, node.space().name});
            ledger_.report({ledger_.tracing() ? node.event(NodeFate::pruned) : NodeEvent{}, node.stem, nullptr}, false);
        }
        ledger_.end_round(open_.least_bound(), open_.size());
    }

    SearchOptions options_;
    EngineTuning tuning_{options_.tuner};
    detail::Ledger ledger_;
    detail::OpenNodes open_;
    detail::Workers workers_;
    detail::SpeedupModel speedup_;
    std::map<std::string, detail::Pseudocosts> pseudocosts_;
    std::vector<CompanionState> companions_;
    std::int64_t tree_ticks_ = 0;
    double round_bound_ = -infinity;
    double next_memory_check_ = 0;
    std::size_t resident_bytes_ = 0;

    std::optional<StopReason> stop_;
};

Search::Search(std::shared_ptr<const Relaxation> relaxation, SearchOptions options) {
    if (!relaxation) throw InternalError("a search needs a relaxation");
    driver_ = std::make_unique<Driver>(std::move(relaxation), std::move(options));
}
Search::Search(Search&& other) noexcept = default;
Search& Search::operator=(Search&& other) noexcept = default;
Search::~Search() = default;

void Search::add_companion(std::shared_ptr<Companion> companion, CompanionBudget budget) {
    driver_->add_companion(std::move(companion), budget);
}

SearchResult Search::run() {
    driver_->advance(no_work_limit);
    return result();
}

bool Search::advance(std::int64_t ticks) { return driver_->advance(ticks); }
void Search::offer(Solution solution) { driver_->offer(std::move(solution)); }
void Search::lower_cutoff(double cutoff) { driver_->lower_cutoff(cutoff); }
Progress Search::progress() const { return driver_->progress(); }
SearchResult Search::result() const { return driver_->result(); }

}  // namespace muster
