#pragma once

#include <algorithm>
#include <vector>

#include "muster/heuristics/board/board.hpp"

namespace muster::lns {

/// What the search minimises: the cost as the guide has it, and fines.
struct Weights {
    double fine = 1;      ///< On the violation.
    double crowding = 0;  ///< On the overflow of idle vehicles.

    [[nodiscard]] double of(const Board& board) const {
        const Score& score = board.score();
        return score.cost() + score.guided + fine * board.violation() + crowding * score.overflow.idle;
    }
};

/// A service that a move would like to see opened, and the part of its cost that convoys are shown.
struct Favour {
    SegmentId segment;
    int fleet = -1;
    double part = 1;
};

/// How a convoy that is being put back sees the costs. The first to need a new vehicle or service would pay for all of
/// it, although others may use it too, so each move discounts those at random.
struct Outlook {
    Weights weights;
    std::vector<double> draws;     ///< By fleet: the part of its fixed cost that counts,
    std::vector<double> services;  ///< and the part of all that its vehicles add.
    Favour favour;
    double rent = 0;     ///< For each period that a vehicle runs loaded, as a part of its fixed cost.
    bool eager = false;  ///< Each leg starts as soon as its price allows, which leaves the fewest gaps.
    double noise = 0;    ///< Each leg's cost is off by up to this part.

    /// The part of a fleet's cost that counts on a leg.
    [[nodiscard]] double part(const LegOption& leg, int fleet) const {
        const auto favoured = [&](const Stage& stage) { return stage.segment == favour.segment; };
        return fleet == favour.fleet && std::ranges::any_of(leg.course->stages, favoured) ? favour.part
                                                                                          : services[fleet];
    }
};

}  // namespace muster::lns
