#include "muster/heuristics/board/trip_finder.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace muster::lns {
namespace {

/// Where capacities are full, so many periods of an offer are tried.
constexpr Period most_tries_for_room = 8;

double least_part(const LegOption& leg, const Outlook& outlook) {
    double least = 1;
    for (const int fleet : leg.set->fleets) least = std::min(least, outlook.part(leg, fleet));
    return least;
}

}  // namespace

double TripFinder::least_cost(const LegOption& leg, Period earliest, Period latest) {
    if (!leg.course->shared) return leg.least_running;
    for (const auto& [segment, offset] : leg.course->stages) {
        for (const ServiceId service : board_.services_on(segment)) {
            const Period start = board_[service].start - offset;
            if ((start >= earliest || shifter_.latest(service) - offset >= earliest) &&
                (start <= latest || shifter_.earliest(service) - offset <= latest))
                return 0;
        }
    }
    return leg.least_running;
}

void TripFinder::list_options(const Request& request, const Outlook& outlook) {
    const legs::Convoy& convoy = catalog_.network().convoys[request.convoy];
    const auto position = [&](StopId stop) { return stop.index - convoy.origin.index; };
    stops_.assign(convoy.stops(), {});
    for (const Ride& ride : board_.trip(request.convoy)) {
        for (const StopId stop : {catalog_.legs[ride.leg].from, catalog_.legs[ride.leg].to}) {
            if (stop != request.to && stop != request.from) stops_[position(stop)].reached = -1;
        }
    }
    options_.clear();
    for (int from = 0; from < convoy.stops(); ++from) {
        if (stops_[from].reached < 0 || convoy.stop(from) == request.to) continue;
        stops_[from].first_option = static_cast<int>(options_.size());
        for (const LegId id : catalog_.out[convoy.stop(from)]) {
            const LegOption& leg = catalog_.legs[id];
            const Period earliest = std::max(leg.earliest, request.ready);
            const Period latest = std::min(leg.latest, request.due - leg.time);
            if (earliest > latest || leg.loadings.empty() || stops_[position(leg.to)].reached < 0 ||
                leg.to == request.from)
                continue;
            const double factor = 1 + outlook.noise * (2 * random_.fraction() - 1);
            double least = factor * least_cost(leg, earliest, latest);
            if (leg.course->shared && least > 0) least *= least_part(leg, outlook);
            options_.push_back({id, from, position(leg.to), factor, least});
        }
        stops_[from].end_option = static_cast<int>(options_.size());
    }
    stops_[position(request.to)].cost_to_go = 0;
    stops_[position(request.to)].time_to_go = 0;
    for (bool changed = true; std::exchange(changed, false);) {
        for (std::size_t left = options_.size(); left > 0; --left) {
            const Option& option = options_[left - 1];
            Stop& from = stops_[option.from];
            const double cost = option.least + stops_[option.to].cost_to_go;
            const Period time = catalog_.legs[option.leg].time + stops_[option.to].time_to_go;
            changed |= cost < from.cost_to_go || time < from.time_to_go;
            from.cost_to_go = std::min(from.cost_to_go, cost);
            from.time_to_go = std::min(from.time_to_go, time);
        }
        board_.add_steps(3 * std::ssize(options_));
    }
    board_.add_steps(50 + 5 * std::ssize(convoy.legs) + 10 * std::ssize(options_));
}

void TripFinder::add(const Label& label, double cost_to_go) {
    queue_.emplace_back(label.cost + cost_to_go, static_cast<int>(labels_.size()));
    std::ranges::push_heap(queue_, std::greater{});
    labels_.push_back(label);
    board_.add_steps(25);
}

void TripFinder::leave(int label, int stop) {
    const Label here = labels_[label];
    stops_[stop].reached = here.time;
    for (int index = stops_[stop].first_option; index < stops_[stop].end_option; ++index) {
        const Option& option = options_[index];
        const LegOption& leg = catalog_.legs[option.leg];
        const Stop& next = stops_[option.to];
        if (next.cost_to_go < infinity && here.time <= leg.latest && here.time + leg.time < next.reached)
            add({here.cost, label, index, -1, here.time}, option.least + next.cost_to_go);
    }
}

void TripFinder::take(const Label& wish, const Request& request, const Outlook& outlook) {
    Option& option = options_[wish.option];
    const LegOption& leg = catalog_.legs[option.leg];
    const Stop& next = stops_[option.to];
    const Period latest = std::min(leg.latest, request.due - next.time_to_go - leg.time);
    if (wish.time > latest || wish.time + leg.time >= next.reached) return;
    if (option.first_offer < 0) {
        const Period earliest =
            std::max({leg.earliest, request.ready, leg.to == request.to ? request.not_before - leg.time : 0});
        option.first_offer = static_cast<int>(known_.size());
        if (earliest <= latest) offers_.list(leg, {earliest, latest}, outlook, known_);
        option.end_offer = static_cast<int>(known_.size());
    }
    // A later start is of use only if it is cheaper.
    double least = infinity;
    const Closures& closures = leg.course->closures;
    for (int index = option.first_offer; index < option.end_offer; ++index) {
        const Offer& offer = known_[index];
        const Period first = closures.next_open(std::max(offer.first, wish.time));
        for (Period start = first; start <= offer.last && start < first + most_tries_for_room;
             start = closures.next_open(start + 1)) {
            if (offer.cost >= least || start + leg.time >= next.reached) break;
            const double fine = outlook.weights.fine * offers_.overflow_of(leg, offer, start);
            if (offer.cost + fine >= least) continue;
            least = offer.cost + fine;
            add({wish.cost + option.factor * offer.cost + fine, wish.parent, wish.option, index, start + leg.time},
                next.cost_to_go);
        }
    }
    board_.add_steps(10 + 2 * (option.end_offer - option.first_offer));
}

/// The search has each job at its soonest. From the last job back, each may start later within its offer.
void TripFinder::write_trip(int label, const Request& request, const Outlook& outlook) {
    const int taste = outlook.eager ? 0 : random_.between(0, 2);
    for (Period due = request.due; labels_[label].parent >= 0; label = labels_[label].parent) {
        const Offer& offer = known_[labels_[label].offer];
        const LegId id = options_[labels_[label].option].leg;
        const LegOption& leg = catalog_.legs[id];
        const Period first = labels_[label].time - leg.time;
        const Period last = std::min(offer.last, due - leg.time);
        Period start = taste == 0 ? first : taste == 1 ? last : random_.between(first, last);
        if (offer.running) start = std::clamp(*offer.running, first, last);
        start = leg.course->closures.last_open(start);
        if (start != first && offers_.overflow_of(leg, offer, start) > 0) start = first;
        trip_.push_back({id, due = start, offer.mix});
    }
    std::ranges::reverse(trip_);
}

std::span<const Job> TripFinder::find(const Request& request, const Outlook& outlook) {
    list_options(request, outlook);
    offers_.begin({request.ready, std::min(request.due, catalog_.problem().components[request.convoy].latest_arrival)});
    trip_.clear();
    known_.clear();
    queue_.clear();
    labels_.assign(1, {0, -1, -1, -1, request.ready});
    leave(0, request.from.index - catalog_.network().convoys[request.convoy].origin.index);
    while (!queue_.empty() && trip_.empty() && queue_.front().first <= request.most) {
        std::ranges::pop_heap(queue_, std::greater{});
        const int index = queue_.back().second;
        queue_.pop_back();
        const Label label = labels_[index];
        const Option& option = options_[label.option];
        board_.add_steps(25);
        if (label.offer < 0) {
            take(label, request, outlook);
        } else if (catalog_.legs[option.leg].to == request.to) {
            write_trip(index, request, outlook);
        } else if (label.time < stops_[option.to].reached) {
            leave(index, option.to);
        }
    }
    return trip_;
}

}  // namespace muster::lns
