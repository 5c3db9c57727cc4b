#pragma once

#include <functional>
#include <memory>

#include "muster/lp/tree_node/master.hpp"

namespace muster::legs {

/// One way to write the LP of a tree node.
struct Formulation {
    const char* name;  ///< Of its bounds and its plans, in the log.
    Stage stage;
    /// Called from many threads at once. `memory` is what an earlier master's remember() gave, or null.
    std::function<std::unique_ptr<Master>(const NodeScope& node, const WarmStart* memory)> make_master;
};

/// Searches a subtree with that LP, by the procedure in leg_node.cpp. It must outlive the tree nodes that it bounds.
std::shared_ptr<const Relaxation> make_leg_relaxation(Subtree subtree, Formulation formulation);

}  // namespace muster::legs
