#pragma once

#include <algorithm>
#include <vector>

#include "muster/instances/problem.hpp"

namespace muster {

/// The periods in which an arc, or a whole path, cannot be started.
class Closures {
public:
    /// Those of an arc that is started `offset` periods after the path.
    void add(const std::vector<PeriodRange>& ranges, Period offset = 0);

    [[nodiscard]] bool any() const { return !ranges_.empty(); }
    /// Whether one of these periods is closed.
    [[nodiscard]] bool any_in(Period first, Period last) const {
        const auto range = ending_from(first);
        return range != ranges_.end() && range->first <= last;
    }
    [[nodiscard]] bool holds(Period period) const { return any_in(period, period); }
    /// The first open period from this one on. It may be beyond the horizon.
    [[nodiscard]] Period next_open(Period period) const {
        const auto range = ending_from(period);
        return range != ranges_.end() && range->first <= period ? range->last + 1 : period;
    }
    /// The last open period up to this one. It may be negative.
    [[nodiscard]] Period last_open(Period period) const {
        const auto range = ending_from(period);
        return range != ranges_.end() && range->first <= period ? range->first - 1 : period;
    }

private:
    [[nodiscard]] std::vector<PeriodRange>::const_iterator ending_from(Period period) const {
        return std::ranges::lower_bound(ranges_, period, {}, &PeriodRange::last);
    }

    std::vector<PeriodRange> ranges_;  ///< In order, with open periods between them.
};

}  // namespace muster
