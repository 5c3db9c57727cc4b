#pragma once

#include <cstdint>

#include "muster/engine/candidate.hpp"

namespace muster {

/// A tree node that has not been bounded yet.
struct WaitingNode {
    int depth = 0;
    double bound = 0;
    double estimate = 0;                  ///< Of its best solution, by pseudocosts.
    SplitKind kind = SplitKind::integer;  ///< Of the split that made it,
    bool up = false;                      ///< and its side.
    std::int64_t id = 0,
                 parent_id = 0;  ///< Those of the trace. The root's parent is 0, and a resumed node has 0 for both.
};

/// Where a task stands when it has finished a tree node.
struct DiveChance {
    WaitingNode next;        ///< The last node that it has left open.
    bool near = false;       ///< That is the preferred child, or the sibling of a node that left no child.
    double least_bound = 0;  ///< Of all open nodes.
    double cutoff = 0;       ///< Infinity without an incumbent.
};

/// Orders the open tree nodes. Any order is exact. Many threads call it at once, so it keeps no state.
class NodeSelector {
public:
    virtual ~NodeSelector() = default;
    /// The least goes first. Ties go to the lower bound, and then to the deeper node.
    [[nodiscard]] virtual double priority(const WaitingNode& node) const = 0;
    /// Whether to go on with that node at once, whatever its priority.
    [[nodiscard]] virtual bool dives(const DiveChance& /*chance*/) const { return false; }
};

}  // namespace muster
