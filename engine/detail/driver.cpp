#include "muster/engine/detail/driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/engine/detail/saving.hpp"
#include "muster/support/random.hpp"

namespace muster::detail {
namespace {

/// What warm starts may take when no memory limit says less.
constexpr std::size_t most_warm_start_bytes = std::size_t{512} << 20U;
constexpr double seconds_between_memory_checks = 0.02;
/// Tasks differ in length, so a thread needs this many in the window to be seldom idle.
constexpr std::int64_t tasks_per_thread = 8;
/// A task sets aside ids for the children of so many nodes.
constexpr std::int64_t most_nodes_of_task = 32;
/// The mean length of a task remembers about so many.
constexpr std::int64_t recent_tasks = 4;

}  // namespace

Driver::Driver(std::shared_ptr<const Relaxation> relaxation, SearchOptions options)
    : options_(std::move(options)), ledger_(options_, relaxation->name()) {
    OpenNode root;
    root.stem = root_stem(std::move(relaxation));
    root.seed = mix(options_.seed, 0);
    open_.push(std::move(root));
}

bool Driver::advance(std::int64_t step_ticks) {
    const std::int64_t start = ticks();
    if (options_.start) offer(*std::exchange(options_.start, std::nullopt));
    try {
        while (!(stop_ = reason_to_stop()) && ticks() - start < step_ticks) {
            if (!tree_waits()) start_tasks(step_ticks - (ticks() - start), step_ticks);
            start_slices();
            merge_next();
        }
        drain();
    } catch (...) {
        pipeline_.cancel();
        throw;
    }
    if (!stop_ || finished()) stop_ = reason_to_stop();
    return !stop_;
}

bool Driver::finished() const { return (open_.empty() && tasks_.empty()) || ledger_.gap_closed(); }

/// The companions' head starts come before the root, to give it a cutoff.
bool Driver::tree_waits() const {
    if (tree_ticks_ > 0 || !tasks_.empty()) return std::ranges::any_of(companions_, &CompanionAccount::is_behind);
    return !slices_.empty() || std::ranges::any_of(companions_, [](const auto& one) { return one.ticks_due() > 0; });
}

std::optional<StopReason> Driver::reason_to_stop() {
    if (finished()) return StopReason::finished;
    if (options_.companions_only && !tree_waits() && !options_.stop_token.requested()) return StopReason::finished;
    if (options_.stop_token.interrupted()) return StopReason::interrupted;
    if (options_.stop_token.requested()) return StopReason::time_limit;
    if (nodes() >= options_.node_limit) return StopReason::node_limit;
    if (work_left() <= 0) return StopReason::work_limit;
    if (!fit_in_memory()) return StopReason::memory_limit;
    return {};
}

/// Sheds warm starts if need be, and says whether that was enough.
bool Driver::fit_in_memory() {
    const std::size_t limit = options_.memory_limit;
    const std::size_t warm_limit = std::min(limit > 0 ? limit / 2 : most_warm_start_bytes, most_warm_start_bytes);
    if (open_.warm_bytes() > warm_limit) open_.shed_warm_starts(warm_limit / 2);
    if (limit == 0) return true;
    if (open_.bytes() > limit) open_.shed_warm_starts(0);
    if (const double now = options_.stop_token.elapsed(); now >= next_memory_check_) {
        next_memory_check_ = now + seconds_between_memory_checks;
        resident_bytes_ = resident_bytes();
        // Freed memory seldom goes back to the system, but it is used again, so this must come before the limit.
        if (resident_bytes_ > limit - limit / 5) open_.shed_warm_starts(0);
    }
    return std::max(open_.bytes(), resident_bytes_) <= limit;
}

/// How many tasks may be under way. It depends on the state of the search alone, never on the threads.
std::int64_t Driver::window(std::int64_t ticks_left) const {
    const std::int64_t grown = 2 + std::max(all_nodes() / tuning_.nodes_per_task,
                                            std::min(tree_ticks_ / tuning_.ticks_per_task, all_nodes() / 2));
    // Nodes far down the order may never be needed, and the bound waits for the best ones behind them.
    const auto open = static_cast<double>(open_.size() + tasks_.size());
    const std::int64_t promising = std::max<std::int64_t>(std::llround(tuning_.promising_part * open), 16);
    const std::int64_t wanted =
        std::max(std::min({grown, promising, tuning_.most_tasks}), tasks_per_thread * options_.width);
    return std::min(wanted, 1 + ticks_left / (2 * task_ticks()));
}

void Driver::start_tasks(std::int64_t ticks_left, std::int64_t step_ticks) {
    for (std::int64_t room = window(ticks_left) - std::ssize(tasks_); room > 0 && !open_.empty(); --room) {
        const std::int64_t nodes_left = options_.node_limit - nodes() - promised_nodes_;
        // The tasks under way may have half of the work that is left, and a companion's slice the other half.
        const std::int64_t promised_ticks =
            std::ssize(tasks_) * std::max(task_ticks(), all_nodes() > 0 ? mean_node_ticks() : 0);
        if (nodes_left <= 0 || (!tasks_.empty() && 2 * promised_ticks >= work_left())) return;
        start_task(std::clamp<std::int64_t>(nodes_left / room, 1, most_nodes_of_task), step_ticks);
    }
}

/// How long a tree node may work before it pauses. A pause costs work, so a node that is not unusually long gets none,
/// unless other threads would wait for it.
std::int64_t Driver::node_ticks(std::int64_t step_ticks) const {
    std::int64_t patience = options_.pauses ? step_ticks : no_work_limit;
    for (const CompanionAccount& account : companions_) patience = std::min(patience, account.patience());
    const bool narrow = std::ssize(tasks_) + std::ssize(open_) + 1 < options_.width;
    if (!narrow && all_nodes() > 0) patience = std::max(patience, 8 * mean_node_ticks());
    const bool limited = options_.work_limit != no_work_limit;
    return std::clamp<std::int64_t>(patience, 1, narrow && limited ? 1 + work_left() / options_.width : work_left());
}

void Driver::start_task(std::int64_t most_nodes, std::int64_t step_ticks) {
    OpenNode node = open_.pop();
    if (!shown_pseudocosts_) shown_pseudocosts_ = std::make_shared<const PseudocostTables>(pseudocosts_);
    if (tasks_.empty()) ledger_.free_ids(open_.size() + node.stands_for() - 1);
    TaskBrief brief{.options = options_,
                    .tuning = tuning_,
                    .pseudocosts = shown_pseudocosts_,
                    .incumbent = ledger_.incumbent(),
                    .progress = ledger_.books().progress,
                    .cutoff = ledger_.cutoff(),
                    .bound = least_open_,
                    .tree_ticks = tree_ticks_,
                    .probing_ticks = probing_ticks(),
                    .task_ticks = task_ticks(),
                    .task_nodes = most_nodes,
                    .node_ticks = node_ticks(step_ticks),
                    .tracing = ledger_.tracing(),
                    .first_id = ledger_.reserve_ids(1 + 2 * most_nodes),
                    .in_parallel = [this](std::size_t count, const auto& task) { pipeline_.fork(count, task); }};
    RunningTask& task = tasks_.emplace_back(RunningTask{node, most_nodes});
    task.node.warm_start.reset();
    promised_nodes_ += most_nodes;
    pipeline_.start(
        task.ticket,
        [&task, brief = std::move(brief), node = std::move(node)]() mutable {
            task.result = run_task(brief, std::move(node));
        },
        false);
}

void Driver::start_slices() {
    const TreeLoad tree{options_.width, std::ssize(tasks_), recent_task_ticks_};
    std::uint64_t place = 0;
    for (CompanionAccount& account : companions_) {
        ++place;
        if (!account.wants_slice(tree) || std::ranges::count(slices_, &account, &RunningSlice::account) > 0) continue;
        const std::shared_ptr<const Solution> incumbent = ledger_.incumbent();
        CompanionRequest request{
            .incumbent = incumbent.get(),
            .cutoff = ledger_.cutoff(),
            .seed = mix(options_.seed, place),
            .stop_token = options_.stop_token,
            .bound = ledger_.books().progress.bound,
            .tree_ticks = tree_ticks_,
            .root_bounded = all_nodes() > 0,
            .in_parallel = [this](std::size_t count, const auto& task) { pipeline_.fork(count, task); }};
        account.begin_slice(request, work_left(), tree);
        const std::int64_t after_tasks = merged_tasks_ + (account.fell_short() ? 0 : tree.tasks);
        RunningSlice& slice =
            slices_.emplace_back(RunningSlice{&account, after_tasks, tree_ticks_ + account.lead(tree)});
        const auto run = [&slice, incumbent, request = std::move(request)] {
            const double start = request.stop_token.elapsed();
            slice.result = slice.account->companion().advance(request);
            slice.seconds = request.stop_token.elapsed() - start;
        };
        pipeline_.start(slice.ticket, run, true);
    }
}

/// The oldest task, and the slices whose time has come. With no task under way, the slice whose time comes first.
void Driver::merge_next() {
    if (!round_end_) round_end_ = merged_tasks_ + std::ssize(tasks_);
    if (tasks_.empty()) {
        merge_slice(std::ranges::min_element(slices_, {}, &RunningSlice::after_ticks));
    } else {
        merge_task();
    }
    for (auto slice = slices_.begin(); slice != slices_.end() && !finished();) {
        const auto ripe = slice++;
        if (ripe->after_tasks <= merged_tasks_ && ripe->after_ticks <= tree_ticks_) merge_slice(ripe);
    }
    if (merged_tasks_ >= *round_end_) end_round();
}

void Driver::merge_task() {
    RunningTask& running = tasks_.front();
    pipeline_.wait(running.ticket);
    if (running.ticket.job.error) std::rethrow_exception(running.ticket.job.error);
    TaskResult task = std::move(running.result);
    pipeline_.retire(running.ticket, task.work.ticks);
    promised_nodes_ -= running.most_nodes;
    tasks_.pop_front();
    ++merged_tasks_;

    tree_ticks_ += task.work.ticks;
    recent_task_ticks_ += (task.work.ticks - recent_task_ticks_) / std::min(merged_tasks_, recent_tasks);
    for (CompanionAccount& account : companions_) account.earn(task.work.ticks, tree_ticks_);
    ledger_.count(task);
    ledger_.drop(task.dropped);
    for (PendingEvent& event : task.events) ledger_.report(std::move(event));
    std::ranges::move(task.samples, std::back_inserter(samples_));
    for (const auto& [name, amount] : task.counts) options_.on_count(name, amount);
    for (const auto& [space, split, gain] : task.lessons) pseudocosts_[space->name].record(split, gain);
    if (!task.lessons.empty()) shown_pseudocosts_.reset();
    const auto reopen = [this](OpenNode& node, bool continues_dive) {
        if (!ledger_.keeps_ids()) node.id = 0;
        open_.push(std::move(node), continues_dive);
    };
    for (OpenNode& node : task.open) reopen(node, false);
    if (task.next) reopen(*task.next, true);
    take(task.solutions);
}

void Driver::merge_slice(std::list<RunningSlice>::iterator slice) {
    pipeline_.wait(slice->ticket);
    if (slice->ticket.job.error) std::rethrow_exception(slice->ticket.job.error);
    CompanionResult result = std::move(slice->result);
    CompanionAccount& account = *slice->account;
    pipeline_.retire(slice->ticket, result.work.ticks, result.task_ticks);
    account.end_slice(result, slice->seconds);
    slices_.erase(slice);
    ledger_.count(result.work);
    ledger_.raise_bound(result.bound, result.bound_source.empty() ? account.record().name : result.bound_source);
    take(result.solutions);
}

/// Merges all that is under way, but for slices that a finished search has no use for.
void Driver::drain() {
    while (!tasks_.empty() || (!slices_.empty() && !finished())) merge_next();
    pipeline_.cancel();
    for (RunningSlice& slice : slices_) pipeline_.retire(slice.ticket, 0);
    slices_.clear();
    if (round_end_) end_round();
}

void Driver::take(std::vector<Solution>& solutions) {
    for (Solution& solution : solutions) {
        if (options_.observers_alone && solution.objective < ledger_.books().progress.objective) hush();
        ledger_.offer(std::move(solution));
    }
    prune();
}

void Driver::prune() {
    for (const OpenNode& node : open_.prune(ledger_.cutoff())) {
        ledger_.drop({node.bound, node.space().name});
        NodeEvent event = ledger_.tracing() ? node.event(NodeFate::pruned) : NodeEvent{};
        event.id = node.id != 0 ? node.id : ledger_.reserve_ids(1);
        ledger_.report({std::move(event), node.stem, nullptr});
    }
}

/// Lets all that may call a user's code run to its end. Nothing is merged, so the tree stays as it would have been.
void Driver::hush() {
    for (RunningTask& task : tasks_) pipeline_.wait_early(task.ticket);
    for (RunningSlice& slice : slices_) {
        if (!slice.account->budget().built_in) pipeline_.wait_early(slice.ticket);
    }
}

/// Brings the global bound up to date, and tells the rule and the observers.
void Driver::end_round() {
    round_end_.reset();
    if (options_.observers_alone || !samples_.empty()) hush();
    for (const Sample& sample : std::exchange(samples_, {})) options_.on_sample(sample);
    SourcedBound least = open_.least_bound();
    std::size_t open = open_.size();
    for (const RunningTask& task : tasks_) {
        least.lower(task.node.bound, task.node.space().name);
        open += task.node.stands_for();
    }
    least_open_ = least.value;
    ledger_.end_round(least, open);
}

void Driver::add_companion(std::shared_ptr<Companion> companion, const CompanionBudget& budget) {
    companions_.emplace_back(std::move(companion), budget, tuning_);
}

void Driver::offer(Solution solution) {
    ledger_.offer(std::move(solution));
    prune();
    end_round();
}

void Driver::lower_cutoff(double cutoff) {
    const double before = ledger_.cutoff();
    ledger_.lower_cutoff(cutoff);
    if (ledger_.cutoff() >= before) return;
    prune();
    end_round();
}

SearchResult Driver::result() const {
    SearchResult result = ledger_.result(stop_.value_or(StopReason::finished));
    for (const CompanionAccount& account : companions_) result.companions.push_back(account.record());
    result.speedups = pipeline_.estimates();
    return result;
}

std::int64_t Driver::resume(const SavedSearch& saved, double elsewhere) {
    const OpenNode root = open_.pop();
    for (OpenNode& node : restore_tree(saved.tree, root.space().relaxation, tuning_.least_heirs, options_.stop_token)) {
        node.seed = mix(root.seed, saved.totals.nodes + open_.size());
        node.priority = priority_of(node, options_);
        open_.push(std::move(node));
    }
    const auto restored = static_cast<std::int64_t>(open_.size());
    for (const auto& [name, gains] : saved.pseudocosts) pseudocosts_[name] = Pseudocosts(gains);
    for (CompanionAccount& account : companions_) {
        const auto memory = saved.companions.find(account.record().name);
        if (memory != saved.companions.end()) account.resume(memory->second, !options_.companions_only);
    }
    earlier_ = saved.totals;
    tree_ticks_ = earlier_.tree_ticks;
    ledger_.resume(saved, elsewhere);
    offer(std::exchange(options_.start, std::nullopt).value_or(Solution{}));
    return restored;
}

SavedSearch Driver::saved() const {
    const SearchResult& books = ledger_.books();
    SavedSearch saved;
    saved.bound = saved.closed_bound = books.progress.bound;
    saved.bound_source = books.bound_source;
    if (!ledger_.gap_closed()) {
        std::vector<const OpenNode*> nodes = open_.all();
        for (const RunningTask& task : tasks_) nodes.push_back(&task.node);
        saved.tree = save_tree(std::move(nodes));
        saved.closed_bound = ledger_.closed_bound();
    }
    saved.totals = {all_nodes(),     earlier_.ticks + ticks(), tree_ticks_,
                    probing_ticks(), books.failed_nodes,       books.given_up_nodes};
    for (const auto& [name, costs] : pseudocosts_) saved.pseudocosts[name] = costs.saved();
    for (const CompanionAccount& account : companions_) saved.companions[account.record().name] = account.saved();
    return saved;
}

}  // namespace muster::detail
