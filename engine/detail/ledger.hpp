#pragma once

#include <algorithm>
#include <string>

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

    void offer(Solution solution);
    /// Solutions that cost more than this are no longer wanted.
    void lower_cutoff(double cutoff);
    void count(const TaskResult& task);
    void count(const Work& work) { books_.progress.work += work; }
    /// Part of the tree is given up. Its bound limits the global bound for good.
    void drop(const SourcedBound& bound) { dropped_.lower(bound.value, bound.source); }
    /// A bound for the whole problem, proved outside the tree.
    void raise_bound(double bound, const std::string& source);
    void report(PendingEvent pending, bool keep_id);
    [[nodiscard]] std::int64_t last_id() const { return events_; }
    /// Works out the global bound, which is valid only here: between rounds, when no tree node is in a task.
    void end_round(const SourcedBound& least_open, std::size_t open_nodes);

    [[nodiscard]] Progress progress() const;
    [[nodiscard]] SearchResult result(StopReason stop) const;

private:
    void note_milestones(const Progress& now);

    const SearchOptions& options_;
    SearchResult books_;
    double wanted_ = infinity, cutoff_ = infinity;
    SourcedBound dropped_, outside_;
    bool tracing_ = false;
    std::int64_t events_ = 0;
};

}  // namespace muster::detail
