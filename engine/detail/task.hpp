#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "muster/engine/detail/pseudocosts.hpp"
#include "muster/engine/detail/tree_node.hpp"
#include "muster/engine/search.hpp"
#include "muster/engine/tuning.hpp"

namespace muster::detail {

/// By the name of the relaxation.
using PseudocostTables = std::map<std::string, Pseudocosts>;

/// What a task sees of the search: its state when the task was started.
struct TaskBrief {
    const SearchOptions& options;
    const EngineTuning& tuning;
    std::shared_ptr<const PseudocostTables> pseudocosts;
    std::shared_ptr<const Solution> incumbent;
    Progress progress;
    double cutoff = infinity;
    double bound = -infinity;                        ///< The least among the open nodes.
    std::int64_t tree_ticks = 0, probing_ticks = 0;  ///< So far.
    std::int64_t task_ticks = 0, task_nodes = 0;     ///< A task starts no further node past either.
    std::int64_t node_ticks = no_work_limit;         ///< For a node's first try.
    bool tracing = false;
    std::int64_t first_id = 1;  ///< Of those set aside for it. They are provisional until the user's code has seen one.
    decltype(NodeRequest::in_parallel) in_parallel{};
};

/// The gain of one side of a split.
struct Lesson {
    std::shared_ptr<const NamedRelaxation> space;
    SplitSide split;
    double gain = 0;
};

/// An event that waits for its ids.
struct PendingEvent {
    NodeEvent event;
    std::shared_ptr<Stem> above, below;
};

/// All that a task did, for the driver to merge.
struct TaskResult {
    std::vector<OpenNode> open;
    std::optional<OpenNode> next;  ///< Where its dive goes on.
    std::vector<Solution> solutions;
    std::vector<Lesson> lessons;
    std::vector<PendingEvent> events;
    SourcedBound dropped;  ///< The least bound of all that it left out of the tree.
    Work work;
    ProbingCounts probing;
    std::int64_t nodes = 0, failed_nodes = 0;
    int max_depth = 0;
    std::vector<Sample> samples;
    std::map<std::string, std::int64_t> counts;
    bool ids_shown = false;  ///< The rule has seen a provisional id.
};

/// Bounds `node` and branches on it, then dives below it as far as the node selection and the brief allow.
TaskResult run_task(const TaskBrief& brief, OpenNode node);

/// By the node selection. Throws InputError if it is not a number.
double priority_of(const OpenNode& node, const SearchOptions& options);

/// The least bound that is within `gap` of `objective`.
double cutoff_within_gap(double objective, const SearchOptions& options);

/// The least multiple of `step` that a bound allows; the bound itself if the step is 0.
double rounded_up(double bound, double step);

}  // namespace muster::detail
