#pragma once

#include <string>

#include "muster/instances/problem.hpp"

namespace muster {

/// The text of an MPS file, with costs in money: the leg model with a binary variable for each leg, handover and
/// meeting, and big-M rows for their times. It leaves out the capacities that one convoy alone cannot reach, so its
/// optimum is a bound, and the true one where those do not bind. Throws InputError for whole vehicles, for convoys that
/// can share vehicles on part of a leg, and if memory cannot hold it.
std::string export_compact_mps(const Problem& problem);

}  // namespace muster
