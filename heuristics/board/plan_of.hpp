#pragma once

#include <string>

#include "muster/heuristics/board/board.hpp"
#include "muster/lp/plans/plan_writer.hpp"

namespace muster::lns {

/// The checked plan of a board without a violation. There is none if its idle vehicles find no room, or if whole units
/// need more vehicles than there are.
legs::WrittenPlan plan_of(Board board, const std::string& source, Work& work);

/// Its routes and times alone.
legs::LegTimetable timetable_of(const Board& board);

}  // namespace muster::lns
