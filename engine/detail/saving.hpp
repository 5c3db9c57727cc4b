#pragma once

#include <vector>

#include "muster/engine/detail/tree_node.hpp"
#include "muster/engine/saved_search.hpp"

/// The ways between open nodes and a SavedTree. One rule holds in both: where a split or a relaxation cannot be
/// translated, the nearest ancestor that can is open in place of all below it, with their least bound. So no solution
/// is lost, and at worst a subtree is searched twice.
namespace muster::detail {

SavedTree save_tree(std::vector<const OpenNode*> nodes);

/// The nodes have neither seeds nor priorities. Warm starts are not saved, so wherever `least_heirs` nodes
/// meet in an ancestor, that one stands for them.
std::vector<OpenNode> restore_tree(const SavedTree& tree, const std::shared_ptr<const Relaxation>& root,
                                   std::size_t least_heirs, const StopToken& stop_token);

}  // namespace muster::detail
