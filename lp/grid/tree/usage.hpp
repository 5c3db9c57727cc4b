#pragma once

#include <optional>
#include <vector>

#include "muster/lp/grid/bound.hpp"
#include "muster/network/timetable.hpp"

namespace muster::grid {

/// What the LP's solution does with one of a convoy's moves.
struct MoveUse {
    int move = 0;
    double flow = 0;
    Period median = 0;  ///< Of its starts.
};

/// By convoy: the moves that have some flow, the largest first.
using MoveUses = std::vector<std::vector<MoveUse>>;

MoveUses uses_of(const GridBound& grid);

/// Each convoy follows its largest flows, at their median times. Medians keep any lag that holds throughout a mixture
/// of plans, such as between two convoys on one ship. Empty if some flow leads nowhere.
std::optional<Timetable> rounded_timetable(const GridBound& grid, const MoveUses& uses);

}  // namespace muster::grid
