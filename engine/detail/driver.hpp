#pragma once

#include <deque>
#include <list>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "muster/engine/detail/companion_account.hpp"
#include "muster/engine/detail/ledger.hpp"
#include "muster/engine/detail/open_nodes.hpp"
#include "muster/engine/detail/pipeline.hpp"
#include "muster/engine/detail/task.hpp"

namespace muster::detail {

/// The search loop. It keeps a window of tasks under way, merges the oldest, and starts a new one in its place. What a
/// task sees is fixed when it starts, and when it is merged follows from counts, so nothing depends on the threads.
class Driver {
public:
    Driver(std::shared_ptr<const Relaxation> relaxation, SearchOptions options);

    // As in Search.
    void add_companion(std::shared_ptr<Companion> companion, const CompanionBudget& budget);
    std::int64_t resume(const SavedSearch& saved, double elsewhere);
    [[nodiscard]] SavedSearch saved() const;
    bool advance(std::int64_t ticks);
    void offer(Solution solution);
    void lower_cutoff(double cutoff);
    [[nodiscard]] Progress progress() const { return ledger_.progress(); }
    [[nodiscard]] SearchResult result() const;

private:
    struct RunningTask {
        OpenNode node;  ///< Without its warm start. It is open until the task is merged.
        std::int64_t most_nodes = 0;
        Ticket ticket{};
        TaskResult result{};
    };
    struct RunningSlice {
        CompanionAccount* account;
        /// It is merged once so many tasks have been, and the tree has done so much.
        std::int64_t after_tasks = 0, after_ticks = 0;
        Ticket ticket{};
        CompanionResult result{};
        double seconds = 0;
    };

    [[nodiscard]] bool finished() const;
    [[nodiscard]] bool tree_waits() const;
    std::optional<StopReason> reason_to_stop();
    bool fit_in_memory();

    [[nodiscard]] std::int64_t window(std::int64_t ticks_left) const;
    void start_tasks(std::int64_t ticks_left, std::int64_t step_ticks);
    [[nodiscard]] std::int64_t node_ticks(std::int64_t step_ticks) const;
    void start_task(std::int64_t most_nodes, std::int64_t step_ticks);
    void start_slices();
    void merge_next();
    void merge_task();
    void merge_slice(std::list<RunningSlice>::iterator slice);
    void drain();

    void take(std::vector<Solution>& solutions);
    void prune();
    void hush();
    void end_round();

    [[nodiscard]] std::int64_t nodes() const { return ledger_.books().progress.nodes; }
    [[nodiscard]] std::int64_t all_nodes() const { return earlier_.nodes + nodes(); }
    [[nodiscard]] std::int64_t ticks() const { return ledger_.books().progress.work.ticks; }
    [[nodiscard]] std::int64_t probing_ticks() const {
        return earlier_.probing_ticks + ledger_.books().probing.work.ticks;
    }
    [[nodiscard]] std::int64_t work_left() const { return options_.work_limit - ticks(); }
    [[nodiscard]] std::int64_t mean_node_ticks() const { return tree_ticks_ / std::max<std::int64_t>(all_nodes(), 1); }
    [[nodiscard]] std::int64_t task_ticks() const { return std::max(mean_node_ticks(), tuning_.least_task_ticks); }

    SearchOptions options_;
    EngineTuning tuning_{options_.tuner};
    Ledger ledger_;
    OpenNodes open_;
    PseudocostTables pseudocosts_;
    std::shared_ptr<const PseudocostTables> shown_pseudocosts_;  ///< A copy for the tasks; null if it is out of date.
    std::deque<CompanionAccount> companions_;
    std::vector<Sample> samples_;  ///< They wait for the end of the round.

    std::deque<RunningTask> tasks_;
    std::list<RunningSlice> slices_;
    std::int64_t merged_tasks_ = 0, promised_nodes_ = 0;
    std::optional<std::int64_t> round_end_;  ///< The round ends once so many tasks have been merged.

    SearchTotals earlier_;  ///< Of the runs before a checkpoint.
    std::int64_t tree_ticks_ = 0, recent_task_ticks_ = 0;
    double least_open_ = -infinity;  ///< At the end of the last round.
    double next_memory_check_ = 0;
    std::size_t resident_bytes_ = 0;
    std::optional<StopReason> stop_;

    Pipeline pipeline_{options_};  ///< Last, so that its jobs have ended before anything that they use.
};

}  // namespace muster::detail
