#pragma once

#include <vector>

#include "muster/lp/grid/tree/usage.hpp"

namespace muster::grid {

/// Splits that exclude the LP's solution: of vehicles drawn, of services and of routes. Only a few are offered, those
/// with the most money at stake. A candidate's distances are in LP units of cost.
std::vector<Candidate> excluding_splits(const GridBound& grid, const MoveUses& uses, const GridTreeTuning& tuning);

/// Splits that force a way which the solution takes, but the region leaves open.
std::vector<Candidate> settling_splits(const GridBound& grid, const MoveUses& uses, const GridTreeTuning& tuning);

/// What the solution has of the subject of a rule: vehicles, or the part of a convoy.
double value_of(const GridBound& grid, const MoveUses& uses, const Rule& rule);

/// The strips that it is about.
std::vector<int> strips_of(const GridBound& grid, const Rule& rule);

}  // namespace muster::grid
