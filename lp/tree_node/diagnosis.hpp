#pragma once

#include <optional>
#include <vector>

#include "muster/lp/legs/flows.hpp"
#include "muster/lp/tree_node/subtree.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::legs {

class Master;

/// A solution's first flaw, and what can be done about it.
struct Diagnosis {
    Flaw flaw = Flaw::none;
    std::vector<Candidate> splits{};          ///< That exclude the solution.
    bool can_tighten = false;                 ///< As in Situation.
    std::optional<LegTimetable> timetable{};  ///< The solution's routes and times, if its flaw comes after `whole`.
};

/// `flows` is the master's last solution, if it has one, and `bound` the tree node's, in money.
Diagnosis diagnose(const NodeScope& node, Master& master, const std::optional<Flows>& flows, double bound, Work& work);

}  // namespace muster::legs
