#pragma once

#include "muster/lp/packing/cargo.hpp"

namespace muster::packing {

/// Answers for rule 8, where the whole units on a class must fit the sum of its vehicles. It is a small
/// branch-and-bound on the units, which with no ticks ends at its root.
Answer fewest_summed(const Question& question);

}  // namespace muster::packing
