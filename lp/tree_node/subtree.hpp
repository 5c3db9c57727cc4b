#pragma once

#include <memory>

#include "muster/lp/legs/leg_models.hpp"
#include "muster/lp/tree_node/policy.hpp"
#include "muster/lp/tree_node/tuning.hpp"

namespace muster::legs {

/// The part of the problem that one stage searches.
struct Subtree {
    std::shared_ptr<const LegModels> models;
    const LegModel* model;  ///< One of them.
    Domain root;
    bool exact;                                      ///< As in Situation.
    std::shared_ptr<const WarmStart> first_start{};  ///< For the root, if it has been solved before.
};

/// What the parts of a tree node's work may read. It outlives them all.
struct NodeScope {
    const Subtree& subtree;
    const LegModel& model;  ///< The subtree's.
    Stage stage;
    const TreeNodeTuning& tuning;
    NodeRequest request;  ///< At the subtree's root, with its first start.
    Domain domain;

    [[nodiscard]] const Variant& variant() const { return model.problem().variant; }
    /// One LP unit, in money.
    [[nodiscard]] double cost_unit() const { return model.transport().cost_unit; }
    [[nodiscard]] bool has_small_dpm() const { return subtree.models->dpm_columns() <= tuning.small_dpm_columns; }
};

}  // namespace muster::legs
