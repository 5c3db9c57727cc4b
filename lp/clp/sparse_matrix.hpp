#pragma once

#include <span>
#include <vector>

#include "muster/lp/clp/linear_program.hpp"

namespace muster {

/// Sums repeated entries and drops those that are all but zero. CLP asserts that there are neither.
LinearProgram tidied(LinearProgram program);
std::vector<SparseRow> tidied(std::span<const SparseRow> rows, int columns);

void append_rows(LinearProgram& program, std::span<const SparseRow> rows);
void append_columns(LinearProgram& program, const LinearProgram& more);

}  // namespace muster
