#pragma once

#include <memory>

#include "muster/engine/companion.hpp"
#include "muster/lp/legs/leg_models.hpp"

namespace muster {

/// How a portfolio stands to the search that it is part of.
enum class Role {
    beside_tree,
    alone,  ///< It ends once better plans have long stopped coming.
    alone_until_stopped,
};

/// The heuristics of the default search, and its Lagrangian bound. It constructs a first plan, and then runs several
/// strategies at a time, each from the best plan, whoever found it. Beside a tree it asks for a share of the work that
/// follows what it has lately gained, against what the bound has, but is at least `least_share` while better plans keep
/// coming.
std::shared_ptr<Companion> make_portfolio(std::shared_ptr<const legs::LegBase> base, Role role, double least_share);

}  // namespace muster
