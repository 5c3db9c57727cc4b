#pragma once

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

/// How a convoy that is being put back sees the costs. The first to need a new vehicle or service would pay for all of
/// it, although others may use it too, so each move discounts those at random.
struct Outlook {
    Weights weights;
    std::vector<double> draws;     ///< By fleet: the part of the fixed cost that counts.
    std::vector<double> services;  ///< By fleet: the part of a leg's cost that counts.
    SegmentId favourite;           ///< Legs over it count
    double favour = 1;             ///< this much.
    double rent = 0;               ///< For each period that a vehicle runs loaded, as a part of its fixed cost.
    double noise = 0;              ///< Each leg's cost is off by up to this part.

    [[nodiscard]] double factor(const LegOption& leg) const {
        if (favourite != SegmentId()) {
            for (const Stage& stage : leg.course->stages) {
                if (stage.segment == favourite) return favour;
            }
        }
        return services[leg.main_fleet];
    }
};

}  // namespace muster::lns
