#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <string>

#include "muster/engine/codec.hpp"
#include "muster/engine/lp_graph.hpp"
#include "muster/lp/grid/tree/usage.hpp"

namespace muster::grid {

/// Puts the grid's decisions into the problem's own terms, for traces and checkpoints.
class Terms {
public:
    explicit Terms(std::shared_ptr<const legs::LegBase> base) : base_(std::move(base)) {}

    [[nodiscard]] std::string describe(const Decision& decision) const;
    /// It refers to this object.
    [[nodiscard]] std::shared_ptr<const DecisionCodec> codec() const;

    /// Equal to that of every tree node. It is built when first asked for.
    [[nodiscard]] const Model& model() const;
    [[nodiscard]] const std::shared_ptr<const legs::LegBase>& base() const { return base_; }

private:
    std::shared_ptr<const legs::LegBase> base_;
    mutable std::once_flag built_;
    mutable std::optional<Model> model_;
};

/// For branching rules.
Meaning meaning_of(const GridBound& grid, const MoveUses& uses, const Candidate& candidate);
/// The LP has no basis, so the graph marks nothing as basic.
LpGraph graph_of(const GridBound& grid, std::span<const Candidate> candidates);

}  // namespace muster::grid
