#pragma once

#include "muster/lp/packing/cargo.hpp"

namespace muster::packing {

/// Answers for rule 10: vector bin packing with several kinds of bin. Equal vehicles are counted, never listed, so the
/// time hardly grows with the quantities.
///
/// Each step runs only if a gap is left: a greedy packing against the bound of the summed loads; the LP of Gilmore and
/// Gomory, with a column for each way to fill one vehicle; rounding of that LP; bin completion.
Answer fewest_packed(const Question& question);

}  // namespace muster::packing
