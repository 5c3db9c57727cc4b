#pragma once

#include <optional>

#include "muster/heuristics/board/board.hpp"
#include "muster/lp/grid/sketch.hpp"
#include "muster/plan/schedule.hpp"

namespace muster::lns {

/// The board that is nearest to a plan, whoever made it. It may cost more, or lack vehicles. Empty if the plan does
/// something that no leg does.
std::optional<Board> board_of(const Catalog& catalog, const Schedule& schedule);
std::optional<Board> board_of(const Catalog& catalog, const grid::Sketch& sketch);

}  // namespace muster::lns
