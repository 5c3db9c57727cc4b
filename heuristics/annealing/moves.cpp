#include "muster/heuristics/annealing/moves.hpp"

#include <algorithm>
#include <cmath>

namespace muster::annealing {

bool Moves::change(Trip& trip, const Job& partner) {
    const std::size_t index = random_.next() % trip.size();
    const LegOption& leg = catalog_.legs[trip[index].leg];
    const int kind = random_.between(0, 19);
    if (kind < 4)
        return shift(trip, index,
                     std::clamp(trip[index].start + step(leg), leg.earliest, std::max(leg.earliest, leg.latest)));
    if (kind < 6) {
        const Period by = step(leg);
        for (Job& job : trip) job.start += by;
        return shift(trip, index, trip[index].start);
    }
    if (kind < 9) return line_up(trip, index, partner);
    return change_untimed(trip);
}

bool Moves::change_untimed(Trip& trip) {
    const std::size_t index = random_.next() % trip.size();
    const int kind = random_.between(0, 11);
    if (kind < 3) return reload(trip, index);
    if (kind < 4) {
        trip[index].reach = static_cast<std::uint8_t>(random_.next());
        return true;
    }
    if (kind < 5) return change_path(trip, index);
    return reroute(trip, kind < 9 ? 0 : index, catalog_.legs[trip.front().leg].convoy, false);
}

bool Moves::start_afresh(ComponentId convoy, bool cheapest, Trip& trip) {
    trip.clear();
    if (!reroute(trip, 0, convoy, cheapest)) return false;
    for (Job& job : trip) {
        if (!cheapest && random_.chance(0.5))
            job.one = job.other =
                static_cast<std::uint8_t>(random_.next() % catalog_.legs[job.leg].set->loadings.size());
    }
    return true;
}

/// Mostly a small part of the window, at times much of it.
Period Moves::step(const LegOption& leg) {
    const Period width = leg.latest - leg.earliest;
    const Period size = random_.between(1, std::max(2, random_.chance(0.67) ? width / 8 : width * 2 / 3));
    return random_.chance(0.5) ? size : -size;
}

/// Pushes the other jobs out of the way.
bool Moves::shift(Trip& trip, std::size_t index, Period start) {
    trip[index].start = start;
    for (std::size_t next = index + 1; next < trip.size(); ++next)
        trip[next].start = std::max(trip[next].start, end_of(catalog_, trip[next - 1]));
    for (std::size_t next = index; next > 0; --next) {
        trip[next - 1].start =
            std::min(trip[next - 1].start, trip[next].start - catalog_.legs[trip[next - 1].leg].time);
    }
    return std::ranges::all_of(trip, [&](const Job& job) {
        return job.start >= catalog_.legs[job.leg].earliest && job.start <= catalog_.legs[job.leg].latest;
    });
}

/// Starts with the partner, to share its vehicles; or just in time to take them over, or to hand them over to it.
bool Moves::line_up(Trip& trip, std::size_t index, const Job& partner) {
    const LegOption& leg = catalog_.legs[trip[index].leg];
    const LegOption& other = catalog_.legs[partner.leg];
    const Fleet& fleet = catalog_.fleets[leg.set->fleets[random_.next() % leg.set->fleets.size()]];
    Period start = partner.start;
    if (!fleet.shared || leg.path != other.path) {
        start = partner.start < trip[index].start
                    ? end_of(catalog_, partner) + fleet.empty_runs.times_to(leg.tail)[other.head]
                    : partner.start - fleet.empty_runs.times_to(other.tail)[leg.head] - leg.time;
    }
    return start != trip[index].start && start >= leg.earliest && start <= leg.latest && shift(trip, index, start);
}

bool Moves::reload(Trip& trip, std::size_t index) {
    Job& job = trip[index];
    const LoadingSet* set = catalog_.legs[job.leg].set;
    const int last = static_cast<int>(set->loadings.size()) - 1;
    if (last == 0) return false;
    const double change = (random_.fraction() - 0.5) * (random_.chance(0.5) ? 2 : 0.2);
    if (catalog_.problem().variant.whole_vehicles) {
        const int steps = 1 + static_cast<int>(std::abs(change) * last);
        job.one = job.other = static_cast<std::uint8_t>(std::clamp(job.one + (change < 0 ? -steps : steps), 0, last));
    } else if (set->fleets.size() <= 2) {
        // With two fleets the loadings lie on one line.
        const double position =
            std::clamp(job.one + (job.other > job.one ? job.mix : 0) + change * last, 0.0, 1.0 * last);
        job.one = static_cast<std::uint8_t>(position);
        job.other = static_cast<std::uint8_t>(std::min(job.one + 1, last));
        job.mix = position - job.one;
    } else {
        if (random_.chance(0.5))
            (job.mix < 0.5 ? job.other : job.one) = static_cast<std::uint8_t>(random_.between(0, last));
        job.mix = std::clamp(job.mix + 2 * change, 0.0, 1.0);
    }
    if (random_.chance(0.5)) {
        for (Job& other : trip) {
            if (catalog_.legs[other.leg].set == set)
                other = {other.leg, other.start, job.one, job.other, other.reach, job.mix};
        }
    }
    return true;
}

/// The legs of one hop are listed by their time, so the neighbours are the next faster and the next cheaper.
bool Moves::change_path(Trip& trip, std::size_t index) {
    const LegOption& leg = catalog_.legs[trip[index].leg];
    const std::vector<LegId>& out = catalog_.out[leg.from];
    const auto position = std::ranges::find(out, trip[index].leg) - out.begin() + (random_.chance(0.5) ? 1 : -1);
    if (position < 0 || position >= std::ssize(out) || catalog_.legs[out[position]].to != leg.to) return false;
    const LegOption& other = catalog_.legs[out[position]];
    const Period start = trip[index].start + (random_.chance(0.5) ? leg.time - other.time : 0);
    old_.assign(1, trip[index]);
    trip[index] = job_on(out[position], 0);
    return shift(trip, index, std::clamp(start, other.earliest, other.latest));
}

/// It is loaded like a job of the old trip, where one has the same fleets.
Job Moves::job_on(LegId leg, Period start) const {
    for (const Job& old : old_) {
        if (catalog_.legs[old.leg].set == catalog_.legs[leg].set)
            return {leg, start, old.one, old.other, old.reach, old.mix};
    }
    const auto loading = static_cast<std::uint8_t>(catalog_.legs[leg].cheapest);
    return {leg, start, loading, loading};
}

/// A leg that loses little time is the more likely.
LegId Moves::next_leg(const Trip& trip, StopId at, Period now, bool cheapest) {
    LegId best;
    double least = infinity;
    const double usual_loss = 1 + 0.1 * catalog_.time_to_go[at];
    for (const LegId id : catalog_.out[at]) {
        const LegOption& leg = catalog_.legs[id];
        if (now > leg.latest ||
            std::ranges::any_of(trip, [&](const Job& job) { return catalog_.legs[job.leg].from == leg.to; }))
            continue;
        const Period loss = leg.time + catalog_.time_to_go[leg.to] - catalog_.time_to_go[at];
        const double score =
            cheapest ? leg.cost_alone + catalog_.cost_to_go[leg.to] : (loss + usual_loss) * random_.fraction();
        if (score >= least) continue;
        least = score;
        best = id;
    }
    return best;
}

bool Moves::reroute(Trip& trip, std::size_t kept, ComponentId convoy, bool cheapest) {
    old_ = trip;
    trip.resize(kept);
    StopId at = kept > 0 ? catalog_.legs[trip.back().leg].to : catalog_.network().convoys[convoy].origin;
    while (at != catalog_.network().convoys[convoy].destination) {
        const Period now = trip.empty() ? 0 : end_of(catalog_, trip.back());
        const LegId id = next_leg(trip, at, now, cheapest);
        if (id == LegId()) return false;
        const LegOption& leg = catalog_.legs[id];
        const Period soonest = std::max(now, leg.earliest);
        const bool at_once = !cheapest && random_.chance(0.35);
        Period start = at_once ? soonest : random_.between(soonest, leg.latest);
        for (const Job& old : old_) {
            if (catalog_.legs[old.leg].to == leg.to && random_.chance(0.5)) start = end_of(catalog_, old) - leg.time;
            if (catalog_.legs[old.leg].from == leg.from && random_.chance(0.3)) start = old.start;
        }
        trip.push_back(job_on(id, std::clamp(start, soonest, leg.latest)));
        at = leg.to;
    }
    return true;
}

}  // namespace muster::annealing
