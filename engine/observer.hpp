#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "muster/engine/relaxation.hpp"

namespace muster {

/// (objective - bound) / |objective|: 0 where the bound reaches the objective, infinity where either is absent.
double relative_gap(double objective, double bound);

/// The state of a search at one moment. All but `seconds` repeats from run to run.
struct Progress {
    double seconds = 0;  ///< On the clock of the search's StopToken.
    std::int64_t nodes = 0, open_nodes = 0;
    Work work;  ///< Of the tree and its companions.
    double objective = infinity, bound = -infinity;

    [[nodiscard]] double gap() const { return relative_gap(objective, bound); }
};

enum class NodeFate : std::uint8_t {
    branched,
    tightened,  ///< Probes cut off one side of some splits. Its one child has their other sides.
    infeasible,
    pruned,     ///< Its bound reached the cutoff, perhaps before it was solved.
    solved,     ///< Closed by a solution of its own.
    handed_on,  ///< Its one child is the root of another relaxation.
    failed,
};

/// A tree node that the search is done with.
struct NodeEvent {
    std::int64_t id =
        0;  ///< From 1, in the order of these events; with gaps once a rule or a node selection has seen one.
    std::int64_t parent = 0;  ///< 0 at the root.
    int depth = 0;
    std::string relaxation;
    std::string decision;  ///< What sets it apart from its parent, in words. Empty at a root.
    NodeFate fate = NodeFate::failed;
    double bound = -infinity;
    SplitKind split = SplitKind::integer;  ///< If it branched.
    Work work;
    std::string stage;     ///< As in NodeResult, or else the relaxation. Empty if it was pruned before it was bounded.
    std::string flaw;      ///< As in NodeResult.
    bool gave_up = false;  ///< It was left with a bound below the cutoff, though its LP did not fail.
};

/// Hears of a search's events, one at a time and in an order that repeats, on the thread that runs the search.
class SearchObserver {
public:
    virtual ~SearchObserver() = default;
    /// After each round, which may be a thousand times a second.
    virtual void on_progress(const Progress& /*progress*/) {}
    virtual void on_incumbent(const Solution& /*solution*/, const Progress& /*progress*/) {}
    /// Node events cost time, so they are made only if some observer wants them.
    [[nodiscard]] virtual bool wants_nodes() const { return false; }
    virtual void on_node(const NodeEvent& /*node*/) {}
};

std::string_view to_string(NodeFate fate);
std::string_view to_string(SplitKind kind);

}  // namespace muster
