#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/handovers/cuts.hpp"

namespace muster::legs {

/// An LP's basis and its binding cuts, in the model's numbering, so that it fits any smaller LP.
struct LpMemory {
    struct Basic {
        int index;
        float weight;  ///< For pricing; 0 if unknown.
    };
    std::vector<Basic> basic_columns, basic_rows;  ///< The rows are in order.
    std::vector<int> columns_at_upper;
    std::vector<std::shared_ptr<const Cut>> cuts;
    std::size_t new_terms = 0;  ///< Of the cuts that were not inherited.

    [[nodiscard]] std::size_t bytes() const;
};

/// The LP of one tree node. It holds only the open columns and the rows that they touch, so it shrinks with depth.
/// Costs and bounds are in LP units.
class NodeLp {
public:
    NodeLp(const LegModel& model, const Domain& domain, const OpenColumns& open, const LpMemory* memory);

    LpResult solve(const LpLimits& limits);
    void add_cuts(std::vector<Cut> cuts);
    /// Bounds a part of this LP's domain, and leaves the last solution as it is.
    LpResult probe(const Domain& part, const LpLimits& limits);

    /// The open columns, in order.
    [[nodiscard]] std::span<const int> columns() const { return {columns_.data(), open_count_}; }
    [[nodiscard]] const Simplex& simplex() const { return simplex_.value(); }
    [[nodiscard]] Flows flows() const;
    /// Of the open columns, by the model's index.
    [[nodiscard]] std::vector<Entry> reduced_costs() const;
    [[nodiscard]] LpMemory memory() const;

private:
    void impose_column_bounds(const Domain& domain);
    LinearProgram select_program(const OpenColumns& open);
    void start_from(const LpMemory& memory);
    [[nodiscard]] SparseRow row_of(const Cut& cut) const;
    /// Empty if the part needs a column that this LP lacks.
    [[nodiscard]] std::optional<std::vector<Simplex::BoundChange>> bounds_in(const Domain& part) const;

    const LegModel& model_;
    /// The model's index of each column: the open ones, then closed ones that were basic and have to be pivoted out.
    std::vector<int> columns_;
    std::size_t open_count_ = 0;
    std::vector<int> position_;  ///< By the model's column; -1 if it is not here.
    std::vector<int> rows_;
    std::vector<std::shared_ptr<const Cut>> cuts_;
    std::size_t inherited_cuts_ = 0;
    std::optional<Simplex> simplex_;
    bool infeasible_ = false;
    std::int64_t unpaid_ticks_ = 0;
};

}  // namespace muster::legs
