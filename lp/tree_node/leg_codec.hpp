#pragma once

#include <memory>

#include "muster/engine/codec.hpp"
#include "muster/lp/tree_node/subtree.hpp"

namespace muster::legs {

/// For the relaxation that searches `subtree` at this stage. It refers to the subtree.
std::shared_ptr<const DecisionCodec> make_leg_codec(const Subtree& subtree, Stage stage);

/// For the root's trial, which decides nothing but the first stage. `kept` is as in LegSubset.
std::shared_ptr<const DecisionCodec> make_trial_codec(std::shared_ptr<const LegBase> base, Table<LegId, char> kept);

/// The trial whose codec has this kind, without its limits on times. Null if there is none.
std::shared_ptr<const Relaxation> trial_of_kind(std::shared_ptr<const LegBase> base, std::string_view kind);

/// A leg stands for all walks that are no better, so a split on one means something else among other legs.
std::uint32_t digest_of(const LegNetwork& network);

}  // namespace muster::legs
