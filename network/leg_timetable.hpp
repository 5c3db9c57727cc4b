#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "muster/network/domain.hpp"
#include "muster/network/timetable.hpp"

namespace muster::legs {

/// A convoy's run over one leg, with no halt but the leg's own.
struct TimedLeg {
    LegId leg;
    Period start = 0;

    bool operator==(const TimedLeg&) const = default;
};

/// A timetable in the terms of one LegNetwork: each convoy's legs, in order.
using LegTimetable = Table<ComponentId, std::vector<TimedLeg>>;

/// The Y that stand for one run.
std::vector<Step> steps_of(const LegNetwork& network, TimedLeg run);

Timetable timetable_of(const LegNetwork& network, const LegTimetable& timetable);

/// Any plan's timetable, moved onto legs. Its walks need not be legs, so each becomes the slowest usable leg of its hop
/// that takes no longer and is not closed, which is the cheapest, and arrives when the walk did. Empty if some hop has
/// no such leg.
std::optional<LegTimetable> on_legs(const LegNetwork& network, const Timetable& timetable,
                                    const std::function<bool(LegId)>& usable = {});

/// The period of each event; `never` for those at stops that the timetable does not visit.
std::vector<Period> event_times(const LegNetwork& network, const LegTimetable& timetable);

/// The part of a domain that holds only this timetable. Empty if there is none.
std::optional<Domain> fixed_to(Domain domain, const LegTimetable& timetable);

/// The decisions that leave only a timetable's hops and times. Empty if the network has no leg for one of them.
std::optional<std::vector<Decision>> decisions_of(const LegNetwork& network, const Timetable& timetable);

}  // namespace muster::legs
