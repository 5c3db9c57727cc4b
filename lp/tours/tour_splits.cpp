#include "muster/lp/tours/tour_splits.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/lp/branching/candidates.hpp"

namespace muster::tours {
namespace {

/// The periods in which one tour can have an event.
struct Need {
    Event event;
    Period from, until;
};

struct TimedTour {
    double stake;
    std::vector<Need> needs;
};

TimedTour timed(const TourModel& model, const Domain& domain, const TaskGraphs& graphs, const Tour& tour,
                double stake) {
    TimedTour result{stake, {}};
    Period time = model.pools[tour.asset].ready;
    for (const Stint& stint : tour.stints) {
        const Task& task = graphs.task(tour, stint);
        time = std::max(time + stint.approach, task.first_start);
        result.needs.push_back({task.first, time + task.lead, 0});
        time = task.end(time);
        result.needs.push_back({task.then, time - task.trail, 0});
    }
    time = never;
    for (std::size_t index = tour.stints.size(); index-- > 0;) {
        const Task& task = graphs.task(tour, tour.stints[index]);
        Need& arrival = result.needs[2 * index + 1];
        arrival.until = std::min(time - task.trail, domain.times().latest(arrival.event));
        time = std::min(arrival.until + task.trail - task.time, task.last_start);
        result.needs[2 * index].until = time + task.lead;
        time -= tour.stints[index].approach;
    }
    return result;
}

/// By period of an event's window: the stake that is lost if the event comes before it, and if it comes in it or later.
struct Losses {
    std::vector<double> if_early, if_late;
};

Losses losses_at(const Domain& domain, Event event, const std::vector<TimedTour>& tours) {
    const legs::TemporalNetwork& times = domain.times();

    const Period first = times.earliest(event);
    const Period last = times.latest(event);
    Losses losses{std::vector<double>(last - first + 2), std::vector<double>(last - first + 2)};
    for (const TimedTour& tour : tours) {
        Period from = first;
        Period until = last;
        for (const Need& need : tour.needs) {
            from = std::max(from, need.from + times.lag(need.event, event));
            until = std::min(until, need.until - times.lag(event, need.event));
        }
        losses.if_early[std::min(from, last) - first] += tour.stake;
        losses.if_late[std::max(until, first) + 1 - first] += tour.stake;
    }
    std::partial_sum(losses.if_early.rbegin(), losses.if_early.rend(), losses.if_early.rbegin());
    std::partial_sum(losses.if_late.begin(), losses.if_late.end(), losses.if_late.begin());
    return losses;
}

/// The period at which to split a window so that both sides lose the most.
void add_best_split(const Domain& domain, Event event, const std::vector<TimedTour>& tours,
                    std::vector<Candidate>& candidates) {
    const Period first = domain.times().earliest(event);
    const int periods = domain.times().latest(event) - first + 1;
    const Losses losses = losses_at(domain, event, tours);
    struct Choice {
        int early_periods = 0;
        double if_early = 0, if_late = 0;
    } best;
    for (int early = 1; early < periods; ++early) {
        // An even split narrows both windows, which leaves the next tours less room.
        const double balance = std::cbrt(4.0 * early * (periods - early) / periods / periods);
        const Choice choice{early, balance * losses.if_early[early], balance * losses.if_late[early]};
        if (choice.if_early * choice.if_late > best.if_early * best.if_late) best = choice;
    }
    if (best.early_periods > 0)
        legs::add_window_split(domain, event, first + best.early_periods, best.if_early, best.if_late, candidates);
}

/// Two convoys that lend each other room need the periods that their windows have in common.
TimedTour timed(const Domain& domain, const legs::Meeting& meeting, double stake) {
    const Event one = domain.network().legs[meeting.one].timing.first;
    const Event other = domain.network().legs[meeting.other].timing.first;
    const Period from = std::max(domain.times().earliest(one), domain.times().earliest(other));
    const Period until = std::min(domain.times().latest(one), domain.times().latest(other));
    return {stake, {{one, from, until}, {other, from, until}}};
}

}  // namespace

void add_window_splits(const TourModel& model, const Domain& domain, const TourLp& lp, const legs::Flows& flows,
                       std::vector<Candidate>& candidates) {
    if (lp.proof().duals.empty()) return;
    const double unit = 1 / std::max(1.0, std::ranges::max(flows.stake));
    std::vector<TimedTour> tours;
    for (const auto& [tour, vehicles] : lp.tours()) {
        // A tour that is lost mostly loses one of its legs.
        const double worth = (1 + tour.cost + lp.proof().duals[lp.pricing().pool_row(tour.asset)]) /
                             static_cast<double>(tour.stints.size());
        tours.push_back(timed(model, domain, lp.graphs(), tour, unit * vehicles * worth));
    }
    for (const auto& [meeting, stake] : flows.meetings)
        tours.push_back(timed(domain, model.network().meetings[meeting], unit * stake));
    for (const StopId id : model.network().stops.ids()) {
        const legs::ConvoyStop& stop = model.network().stops[id];
        if (domain.certain(id))
            add_best_split(domain, stop.departure != legs::no_event ? stop.departure : stop.arrival, tours, candidates);
    }
}

}  // namespace muster::tours
