#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/tree_node/diagnosis.hpp"

namespace muster::legs {

/// The relaxation by which a later stage searches a tree node's subtree. `flows` is the last solution, if any.
std::shared_ptr<const Relaxation> make_successor(Stage stage, const NodeScope& node, const std::optional<Flows>& flows);

/// Splits that leave the DPM less to smear its convoys over: of routes, then of who meets whom, then of wide windows.
/// Empty once the subtree is narrow enough.
std::vector<Candidate> narrowing_splits(const NodeScope& node, const Flows& flows);

/// Whether a subtree that counts on pooling, and so will end in a small DPM, gains nothing from more splits before it.
/// The bound and the cutoff are in money.
bool has_stalled(const NodeScope& node, const Flows& flows, const Diagnosis& diagnosis, double bound, double cutoff);

}  // namespace muster::legs
