#pragma once

#include <memory>

#include "muster/engine/companion.hpp"
#include "muster/heuristics/work_share.hpp"
#include "muster/lp/grid/tree/grid_node.hpp"
#include "muster/lp/legs/leg_models.hpp"

namespace muster {

/// How a portfolio stands to the search that it is part of.
enum class Role {
    beside_tree,
    alone,  ///< It ends once better plans have long stopped coming.
    alone_until_stopped,
};

/// The heuristics of the default search as a companion of its tree: the large-neighbourhood search for plans, and the
/// grid's bound.
std::shared_ptr<Companion> make_portfolio(std::shared_ptr<const legs::LegBase> base, Role role, WorkShare share,
                                          std::shared_ptr<grid::RootStart> root_start);

}  // namespace muster
