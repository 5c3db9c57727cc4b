#pragma once

#include <cstddef>

#include "muster/heuristics/annealing/job.hpp"
#include "muster/support/random.hpp"

namespace muster::annealing {

/// The neighbourhood of one convoy's trip. A trip that comes out of it keeps the windows of its legs.
class Moves {
public:
    Moves(const Catalog& catalog, Random& random) : catalog_(catalog), random_(random) {}

    /// One random change. `partner` is some job of another convoy, to line up with. False if that gave no trip.
    bool change(Trip& trip, const Job& partner);
    /// Only those changes that are not about time: another path, route or loading.
    bool change_untimed(Trip& trip);
    /// A new route from the origin. With `cheapest`, the one that costs least alone.
    bool start_afresh(ComponentId convoy, bool cheapest, Trip& trip);

private:
    bool shift(Trip& trip, std::size_t index, Period start);
    bool line_up(Trip& trip, std::size_t index, const Job& partner);
    bool reload(Trip& trip, std::size_t index);
    bool change_path(Trip& trip, std::size_t index);
    bool reroute(Trip& trip, std::size_t kept, ComponentId convoy, bool cheapest);
    [[nodiscard]] LegId next_leg(const Trip& trip, StopId at, Period now, bool cheapest);
    [[nodiscard]] Job job_on(LegId leg, Period start) const;
    Period step(const LegOption& leg);

    const Catalog& catalog_;
    Random& random_;
    Trip old_;
};

}  // namespace muster::annealing
