#pragma once

#include <cstdint>
#include <vector>

#include "muster/heuristics/neighbourhoods/neighbourhood.hpp"

namespace muster::lns {

/// What the moves of a neighbourhood came to.
struct MoveTally {
    std::int64_t tried = 0, accepted = 0, improved = 0;
    std::int64_t steps = 0;
};

/// Picks the next neighbourhood and its size. Each pair of the two gets a share of the work that follows what it has
/// lately gained for its work, above a floor.
class MovePicker {
public:
    explicit MovePicker(const MoveTuning& tuning);

    struct Move {
        std::size_t neighbourhood;
        int size;
    };
    Move pick(Random& random);
    /// Notes what came of the last move that was picked. `gain` is by how much it lowered the cost.
    void record(bool accepted, double gain, std::int64_t steps);

    std::vector<MoveTally> tallies;  ///< By neighbourhood.

private:
    struct Arm {
        Move move;
        double gain = 0, steps = 0, tries = 0;
    };

    void reweigh();

    double floor_;
    std::vector<Arm> arms_;
    std::vector<double> sums_;  ///< Of the chances, from the first arm on.
    std::size_t last_ = 0;
    int picks_left_ = 0;
};

}  // namespace muster::lns
