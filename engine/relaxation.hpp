#pragma once

#include <any>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "muster/engine/candidate.hpp"
#include "muster/engine/features.hpp"
#include "muster/support/numbers.hpp"
#include "muster/support/stop_token.hpp"

namespace muster {

/// Effort, counted and never timed, so that a run repeats.
struct Work {
    std::int64_t ticks = 0;  ///< All effort. A tick is roughly a microsecond, whatever does the work.
    std::int64_t lps = 0, lp_iterations = 0;

    Work& operator+=(const Work& other) {
        ticks += other.ticks;
        lps += other.lps;
        lp_iterations += other.lp_iterations;
        return *this;
    }
};

inline constexpr std::int64_t no_work_limit = std::numeric_limits<std::int64_t>::max();

/// A feasible solution that its finder has already checked. The search minimises.
struct Solution {
    double objective = infinity;
    std::string source;  ///< The relaxation or heuristic that found it.
    std::any content;    ///< A Schedule for a deployment problem, a std::vector<double> for a plain MIP.
};

/// What a tree node leaves to its children: a basis, local cuts, fixings. Children must be right without it.
class WarmStart {
public:
    virtual ~WarmStart() = default;
    [[nodiscard]] virtual std::size_t bytes() const = 0;
};

class Relaxation;
class DecisionCodec;
struct LpGraph;

struct NodeRequest {
    std::span<const Decision> path;  ///< From the relaxation's root, in order.
    std::shared_ptr<const WarmStart> warm_start;
    double bound = -infinity;  ///< What is already proved for this tree node.
    double cutoff = infinity;  ///< Solutions that cost this much or more are not wanted.
    double gap = 0;            ///< The search's relative gap.
    int depth = 0;
    std::uint64_t seed = 0;                   ///< Differs between tree nodes, and between the runs' seeds.
    std::int64_t tick_limit = no_work_limit;  ///< Past this, a relaxation that can resume answers `unfinished`.
    StopToken stop_token;
    /// Runs task(0) to task(count - 1) on the search's threads, and waits for them. It may be empty.
    std::function<void(std::size_t count, const std::function<void(std::size_t)>& task)> in_parallel{};
};

enum class Outcome {
    closed,      ///< Nothing is left to search: infeasible (bound infinity), cut off, or solved by `solutions`.
    split,       ///< Branch on one of `candidates`.
    handed_on,   ///< Search this subtree with `successor`, from its root.
    unfinished,  ///< Stopped, or out of ticks. Bound it again later, from `warm_start`.
    failed,      ///< The LP failed and no split is known. The bound stays in the global bound for good.
    given_up,    ///< Solutions may be left, but the relaxation has no way to search for them. The bound stays too.
};

struct NodeResult {
    Outcome outcome = Outcome::failed;
    double bound = -infinity;  ///< Proved for all that is left in the tree node, whatever the outcome.
    /// The least bound of any part that was thrown away against the cutoff, as by reduced-cost fixing.
    double discarded_bound = infinity;
    std::vector<Candidate> candidates;
    std::vector<Solution> solutions;
    std::vector<Decision> implied;  ///< Hold in the whole subtree; the engine adds them to the children's paths.
    std::shared_ptr<const WarmStart> warm_start;
    std::shared_ptr<const Relaxation> successor;
    Work work;
    /// For the trace and the counters: which form of the relaxation bounded the tree node, if it has several, and what
    /// kept its last solution from being one of the problem. Both must be literals.
    std::string_view stage, flaw;
};

/// A look at one child of a tree node.
struct Probe {
    double bound = -infinity;  ///< Proved for the child; infinity if it is infeasible.
    Work work;
};

/// A tree node whose relaxation has been solved. It lives within one task, on one thread.
class BoundedNode {
public:
    virtual ~BoundedNode() = default;
    /// Bounds the child that `decision` makes, in at most `pivots` pivots. Leaves `result` as it is.
    virtual Probe probe(const Decision& decision, int pivots) = 0;

    /// What one of its candidates is about, but for the text.
    [[nodiscard]] virtual Meaning explain(const Candidate& /*candidate*/) const { return {}; }
    /// Writes the LP that gave the bound, and the columns of each candidate. Changes nothing else.
    virtual void draw_graph(std::span<const Candidate> /*candidates*/, LpGraph& /*graph*/) const {}
    /// Whether two calls of probe() may run at the same time, and take long enough for that to pay.
    [[nodiscard]] virtual bool probes_in_parallel() const { return false; }

    NodeResult result;
};

/// A problem that the engine can search. Many threads call it at once, and each answer depends on the request alone.
class Relaxation {
public:
    virtual ~Relaxation() = default;
    [[nodiscard]] virtual std::string name() const = 0;
    [[nodiscard]] virtual std::unique_ptr<BoundedNode> bound(const NodeRequest& request) const = 0;
    /// A decision in words, for the trace.
    [[nodiscard]] virtual std::string describe(const Decision& decision) const = 0;
    /// For debugging: decisions that leave nothing to choose but what this solution chose. Empty if there are none.
    [[nodiscard]] virtual std::optional<std::vector<Decision>> pin(const Solution& /*solution*/) const {
        return std::nullopt;
    }
    /// Puts its decisions into the problem's own terms, for a checkpoint. Null if it cannot: its subtree is then saved
    /// as the one tree node that handed it on.
    [[nodiscard]] virtual std::shared_ptr<const DecisionCodec> codec() const { return nullptr; }
};

}  // namespace muster
