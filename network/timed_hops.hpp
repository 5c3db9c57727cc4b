#pragma once

#include <optional>
#include <span>
#include <vector>

#include "muster/network/domain.hpp"
#include "muster/network/timetable.hpp"

namespace muster::legs {

/// A convoy's passage from one stop to the next in some plan.
struct TimedHop {
    LegId leg;  ///< The first leg between those stops in that mode. The plan's own walk need not be a leg.
    Period depart = 0, arrive = 0;
};

/// Empty if the network has no leg for one of them.
std::optional<std::vector<TimedHop>> hops_of(const LegNetwork& network, ComponentId convoy,
                                             std::span<const Step> steps);

/// The decisions that leave only a timetable's hops and times. Empty if the network has no leg for one of them.
std::optional<std::vector<Decision>> decisions_of(const LegNetwork& network, const Timetable& timetable);

}  // namespace muster::legs
