#pragma once

#include <algorithm>

#include "muster/network/temporal_network.hpp"

namespace muster::tours {

/// A carriage that a tree node leaves open, with the times at which a vehicle can run it.
struct Task {
    int carriage = 0;
    int tail = 0, head = 0;  ///< Places.
    Period time = 0;
    Period first_start = 0, last_start = 0, first_end = 0;
    /// It starts at least `lead` before the one event, and ends at least `trail` after the other. Both are 0 unless it
    /// is an escort.
    legs::Event first = legs::time_zero, then = legs::time_zero;
    Period lead = 0, trail = 0;
    ComponentId convoy{};

    [[nodiscard]] Period end(Period start) const { return std::max(start + time, first_end); }
    /// What a vehicle needs to run `next` after this, with an empty run between.
    [[nodiscard]] legs::Timing followed_by(const Task& next, Period run) const {
        return {then, next.first, trail + run + next.lead};
    }
};

}  // namespace muster::tours
