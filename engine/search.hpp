#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "muster/engine/branching.hpp"
#include "muster/engine/companion.hpp"
#include "muster/engine/node_selector.hpp"
#include "muster/engine/observer.hpp"
#include "muster/engine/relaxation.hpp"
#include "muster/engine/saved_search.hpp"
#include "muster/support/tolerances.hpp"
#include "muster/support/tuner.hpp"

namespace muster {
namespace detail {
class Driver;
}

/// Bounds come from floating-point LPs, so a smaller relative gap than this, 0 included, is searched as this.
inline constexpr double least_gap = tolerance::cost;

struct SearchOptions {
    std::shared_ptr<const BranchingRule> branching;      ///< Null for the default rule.
    std::shared_ptr<const NodeSelector> node_selection;  ///< Null for the default.
    /// If false, probes only inform the rule's choice: they fix nothing, and give no bounds to children.
    bool probe_side_effects = true;
    int threads = 1;  ///< With 1, the search runs on the calling thread alone, so it may run inside another's task.
    std::uint64_t seed = 0;

    double gap = 1e-4;
    std::int64_t node_limit = no_work_limit;
    std::size_t memory_limit = 0;  ///< Bytes of the whole process; 0 for no limit.
    StopToken stop_token;          ///< The time limit and the interrupt. Also the clock of all reported seconds.

    double cutoff = infinity;        ///< Solutions that cost more than this are not wanted.
    std::optional<Solution> start;   ///< A first incumbent, already checked.
    double known_bound = -infinity;  ///< Already proved for the whole problem,
    std::string known_bound_source;  ///< by this relaxation.

    std::vector<SearchObserver*> observers;  ///< They must outlive the search.

    /// The root is never begun: the search ends with the companions' head starts.
    bool companions_only = false;
    /// A solution that no tree node may cut off. One that does throws InternalError. The tree stays as it is.
    std::optional<Solution> debug_solution;
    std::int64_t work_limit = no_work_limit;  ///< In ticks. What is under way when it is passed is still merged.
    /// Every solution costs a whole multiple of this, so bounds are rounded up to one. 0 if there is no such step.
    double cost_step = 0;
    /// Whether a long tree node pauses when advance() has used its ticks. Each pause costs pivots.
    bool pauses = true;
    /// The search also ends once the bound is this near to the incumbent.
    double absolute_gap = 0;

    // For the branching rule.
    const Problem* problem = nullptr;
    std::function<const Schedule*(const Solution&)> schedule_of;
    std::function<void(const Sample&)> on_sample;  ///< Called between rounds, while no task runs.
    std::function<void(const std::string& name, std::int64_t amount)> on_count;

    Tuner tuner{};  ///< Has the values that `--set` changed.

    /// The threads for which the search makes work from its start. With 0 it widens as it goes. It changes the tree.
    std::int64_t width = 0;
    /// For a rule, a node selection or a heuristic of the user's: observers are called only while none of those runs.
    /// It costs a wait in each round, and leaves the tree as it is.
    bool observers_alone = false;
    /// For a node selection of the user's: waiting nodes have their ids. The trace's ids then have gaps.
    bool early_ids = false;
    /// Asks for estimates of the speed-up. What this thread has done since this reading of replay_clock() counts as
    /// serial.
    std::optional<std::int64_t> replay_since{};
};

/// The processor time of the calling thread.
std::int64_t replay_clock();

enum class SearchStatus : std::uint8_t {
    optimal,  ///< Within the gap.
    feasible,
    infeasible,  ///< Proved, with no help from a cutoff.
    unknown,
};

enum class StopReason : std::uint8_t { finished, time_limit, node_limit, memory_limit, interrupted, work_limit };

std::string_view to_string(SearchStatus status);
std::string_view to_string(StopReason reason);

struct ProbingCounts {
    Work work;                 ///< Part of the search's work.
    std::int64_t probes = 0;   ///< Children looked at.
    std::int64_t cutoffs = 0;  ///< Those found infeasible or too dear.
    std::int64_t fixings = 0;  ///< Decisions that this fixed without branching.
};

/// The first moments at which the root was bounded and the gap fell to 10%, to 5% and to the gap asked for.
struct Milestones {
    std::optional<Progress> root, ten_percent, five_percent, closed;
};

/// The state of a search once its root has been bounded.
struct RootRecord {
    std::string bound_source, plan_source;
    Progress progress;
};

struct IncumbentRecord {
    std::string source;
    Progress progress;
};

struct CompanionRecord {
    std::string name;
    Work work;
    double seconds = 0;
    double bound = -infinity;
    std::map<std::string, std::int64_t> counters{};
};

/// What a replay of the search's tasks gives on so many threads. An estimate, not a measurement.
struct SpeedupEstimate {
    int threads = 1;
    double speedup = 1;  ///< From the tasks' ticks, so it repeats.
    /// From the processor times of the tasks and of all that runs alone, which is nearer the truth.
    double timed_speedup = 1, seconds = 0;
};

struct SearchResult {
    SearchStatus status = SearchStatus::unknown;
    StopReason stop = StopReason::finished;
    std::optional<Solution> incumbent;
    Progress progress;              ///< At the end. Its bound holds under every status, and is infinity if infeasible.
    std::string bound_source;       ///< The relaxation or companion that gave that bound.
    std::int64_t failed_nodes = 0;  ///< Left unsearched after numerical trouble. They hold the bound down.
    std::int64_t rounds = 0;
    int max_depth = 0;
    ProbingCounts probing;
    Milestones milestones;
    std::vector<IncumbentRecord> incumbents;
    std::vector<Progress> trajectory;  ///< Each new incumbent, and a few hundred rises of the bound at most.
    std::vector<CompanionRecord> companions;
    std::vector<SpeedupEstimate> speedups;  ///< At 2, 8 and 32 threads.
    std::optional<RootRecord> root;         ///< Also if the search was finished without its root.
    std::int64_t given_up_nodes = 0;  ///< Left by a relaxation that could go no further. They hold the bound down too.
    std::map<std::string, std::int64_t> stages, flaws;  ///< The tree nodes that had each.
};

/// A deterministic parallel branch-and-bound search. Unless the clock, an interrupt or the process's size stops it,
/// its tree depends on the relaxation, the options and the calls made to it, and never on the number of threads.
class Search {
public:
    Search(std::shared_ptr<const Relaxation> relaxation, SearchOptions options);
    Search(Search&& other) noexcept;
    Search& operator=(Search&& other) noexcept;
    ~Search();

    void add_companion(std::shared_ptr<Companion> companion, CompanionBudget budget);

    /// Before the first advance(), and after the companions are added: takes the saved tree in place of the root. If
    /// that is a part of a search, `elsewhere` is the least bound of the other parts. Limits and counts start again.
    /// Returns how many open nodes it has made; see DecisionCodec.
    std::int64_t resume(const SavedSearch& saved, double elsewhere = infinity);
    /// Between calls of advance(), or in an observer's on_progress(). It leaves the search as it would have been.
    [[nodiscard]] SavedSearch saved() const;

    /// Searches until it is finished or a limit stops it.
    SearchResult run();
    /// Searches for about `ticks` more. Returns false once it is finished or a limit has stopped it.
    bool advance(std::int64_t ticks);
    /// Between calls of advance(): a checked solution found elsewhere, or a lower cutoff.
    void offer(Solution solution);
    void lower_cutoff(double cutoff);

    [[nodiscard]] Progress progress() const;
    /// As things stand. `stop` means nothing until advance() has returned false.
    [[nodiscard]] SearchResult result() const;

private:
    std::unique_ptr<detail::Driver> driver_;
};

}  // namespace muster
