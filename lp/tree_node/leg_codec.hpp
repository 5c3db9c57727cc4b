#pragma once

#include <memory>

#include "muster/engine/codec.hpp"
#include "muster/lp/tree_node/subtree.hpp"

namespace muster::legs {

/// For the relaxation that searches `subtree` at this stage. It refers to the subtree.
std::shared_ptr<const DecisionCodec> make_leg_codec(const Subtree& subtree, Stage stage);

/// For the root's trial, which decides nothing but the first stage.
std::shared_ptr<const DecisionCodec> make_trial_codec(std::shared_ptr<const LegBase> base);

}  // namespace muster::legs
