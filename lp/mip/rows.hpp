#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"

/// Reasoning about one row of a plain MIP at a time.
namespace muster::mip {

/// The bounds of the columns in a tree node.
struct Domain {
    std::vector<double> lower, upper;
};

std::vector<SparseRow> rows_of(const LinearProgram& program);

/// The columns of `program`, with these rows in place of its own.
LinearProgram with_rows(const LinearProgram& program, const std::vector<SparseRow>& rows);

/// Tightens the bounds of integer columns by the rows, starting from `first_rows`. Returns false if a row cannot
/// be met. `program` has the same rows by column. Adds its work to `ticks`.
bool propagate(const LinearProgram& program, const std::vector<SparseRow>& rows, const std::vector<bool>& integer,
               std::span<const int> first_rows, Domain& domain, std::int64_t& ticks);

/// Shrinks the entries of integer columns that are larger than they need be. The row keeps its whole solutions.
void tighten_entries(SparseRow& row, const std::vector<bool>& integer, const Domain& domain);

/// A lifted cover inequality that `values` break, from the upper (`sign` 1) or lower (`sign` -1) side of a row.
std::optional<SparseRow> cover_cut(const SparseRow& row, double sign, const std::vector<bool>& integer,
                                   const Domain& domain, std::span<const double> values);

}  // namespace muster::mip
