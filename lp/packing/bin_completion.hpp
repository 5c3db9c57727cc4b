#pragma once

#include "muster/lp/packing/cargo.hpp"

namespace muster::packing {

/// Narrows an answer for packed vehicles from below, by trying every packing, as far as the ticks allow. The next
/// vehicle takes a unit of the largest item left, and is then filled in every way that leaves room for no more.
void complete_bins(const Question& question, Answer& answer);

}  // namespace muster::packing
