#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <utility>

#include "muster/engine/detail/task.hpp"
#include "muster/engine/search.hpp"

namespace muster::detail {

/// The record of a search: its incumbent, its bound, its counts and their history. It tells the observers.
class Ledger {
public:
    Ledger(const SearchOptions& options, const std::string& root_relaxation);

    /// Tree nodes whose bound reaches this are pruned.
    [[nodiscard]] double cutoff() const { return cutoff_; }
    [[nodiscard]] bool gap_closed() const { return std::max(books_.progress.bound, outside_.value) >= cutoff_; }
    [[nodiscard]] bool tracing() const { return tracing_; }
    [[nodiscard]] const SearchResult& books() const { return books_; }
    /// Null while there is none. The books leave it out.
    [[nodiscard]] const std::shared_ptr<const Solution>& incumbent() const { return incumbent_; }

    void offer(Solution solution);
    /// Solutions that cost more than this are no longer wanted.
    void lower_cutoff(double cutoff);
    void count(const TaskResult& task);
    void count(const Work& work) { books_.progress.work += work; }
    /// Part of the tree is given up. Its bound limits the global bound for good.
    void drop(const SourcedBound& bound) { dropped_.lower(bound.value, bound.source); }
    /// Takes over from an earlier run. Other processes hold parts of the tree with the bound `elsewhere`.
    void resume(const SavedSearch& saved, double elsewhere);
    /// Of all that has left this tree.
    [[nodiscard]] double closed_bound() const;
    /// A bound for the whole problem, proved outside the tree.
    void raise_bound(double bound, const std::string& source);
    void report(PendingEvent pending);

    /// Tree nodes are numbered on as they are reported, until the user's code has seen a provisional id. From then on
    /// those are kept, with their gaps. So a provisional id must be above any that can be given before it is reported.
    [[nodiscard]] bool keeps_ids() const { return keeps_ids_; }
    /// Returns the first of so many provisional ids.
    std::int64_t reserve_ids(std::int64_t count) { return std::exchange(reserved_ids_, reserved_ids_ + count) + 1; }
    /// For a moment at which no task has any, and so many nodes wait.
    void free_ids(std::size_t open_nodes) {
        if (!keeps_ids_) reserved_ids_ = events_ + static_cast<std::int64_t>(open_nodes);
    }

    /// Works out the global bound. The open nodes include those of the tasks under way.
    void end_round(const SourcedBound& least_open, std::size_t open_nodes);

    [[nodiscard]] Progress progress() const;
    [[nodiscard]] SearchResult result(StopReason stop) const;

private:
    void note_milestones(const Progress& now);

    const SearchOptions& options_;
    SearchResult books_;
    double wanted_ = infinity, cutoff_ = infinity, elsewhere_ = infinity;
    SourcedBound dropped_, outside_;
    std::shared_ptr<const Solution> incumbent_;
    bool tracing_ = false, keeps_ids_ = false;
    std::int64_t events_ = 0, reserved_ids_ = 0;
};

}  // namespace muster::detail
