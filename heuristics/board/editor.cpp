#include "muster/heuristics/board/editor.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/board/joint_load.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// A trip is tried if its estimate is within this factor of what the move can afford.
constexpr double margin_of_hope = 1.1;

}  // namespace

Editor::Editor(Board& board, Random& random, const MoveTuning& tuning)
    : board_(board),
      catalog_(board.catalog()),
      random_(random),
      tuning_(tuning),
      shifter_(board),
      dispatcher_(board, shifter_, tuning),
      finder_(board, shifter_, random, tuning) {
    outlook_.draws.assign(catalog_.fleets.size(), 1);
    outlook_.services = outlook_.draws;
}

void Editor::begin(const Weights& weights, double limit) {
    outlook_.weights = weights;
    outlook_.favour = {};
    outlook_.rent = 0;
    outlook_.eager = false;
    limit_ = limit;
    out_.clear();
    dispatcher_.settle();
    // Windows take time in proportion to the links, so a large fleet has them only now and then.
    const double links = tuning_.elastic_links / (1 - random_.fraction());
    for (int fleet = 0; fleet < std::ssize(catalog_.fleets); ++fleet)
        shifter_.elastic[fleet] = static_cast<char>(std::ssize(board_.links(fleet)) < links);
    reach_ = tuning_.reach;
    shifter_.refresh(reach_);
}

ServiceId Editor::any_service() {
    const bool seeks_fault = board_.violation() > 0 && random_.chance(0.5);
    const int most_tries = 32 + board_.open_services() / 2;
    for (int tries = 1;; ++tries) {
        const ServiceId id(random_.between(0, board_.services().count() - 1));
        const Service& service = board_[id];
        if (service.segment == SegmentId()) continue;
        const auto breaks_a_rule = [&](const Haul& haul) {
            return haul.missing > 0 ||
                   (board_.score().overflow.loaded > 0 &&
                    board_.occupancy().overflow_of(service.segment, haul.fleet, service.start, -haul.vehicles) < 0);
        };
        if (!seeks_fault || tries >= most_tries || std::ranges::any_of(service.hauls, breaks_a_rule) ||
            board_.lag_faults(service.riders.front()) > 0)
            return id;
        board_.add_steps(20);
    }
}

ServiceId Editor::any_shared_service() {
    constexpr int most_tries = 16;
    for (int tries = 0; tries < most_tries; ++tries) {
        const ServiceId id = any_service();
        board_.add_steps(10);
        if (catalog_.segments[board_[id].segment].shared) return id;
    }
    return {};
}

void Editor::take_out_users(SegmentId segment, Window starts, int convoys, ServiceId except) {
    constexpr int tries_per_convoy = 4;
    const std::vector<LegId>& legs = catalog_.segments[segment].useful_legs;
    const int wanted = convoys_out() + convoys;
    for (int tries = tries_per_convoy * convoys; tries > 0 && convoys_out() < wanted && !legs.empty(); --tries) {
        const LegOption& leg = catalog_.legs[legs[random_.next() % legs.size()]];
        board_.add_steps(20);
        if (starts.last >= leg.earliest && starts.first + catalog_.segments[segment].time <= leg.latest + leg.time &&
            std::ranges::count(board_.trip(leg.convoy), except, &Ride::service) == 0)
            take_out(leg.convoy);
    }
}

void Editor::take_out(ComponentId convoy) {
    if (std::ranges::count(out_, convoy) == 0) remove_rides(convoy, 0, static_cast<int>(board_.trip(convoy).size()));
}

void Editor::take_out(ComponentId convoy, ServiceId service, int before, int after) {
    if (std::ranges::count(out_, convoy) > 0) return;
    const std::vector<Ride>& trip = board_.trip(convoy);
    int first = board_.position(convoy, service);
    int end = first + 1;
    while (first > 0 && (trip[first].stage > 0 || before-- > 0)) --first;
    while (end < std::ssize(trip) && (trip[end].stage > 0 || after-- > 0)) ++end;
    remove_rides(convoy, first, end);
}

void Editor::take_out_around(ComponentId convoy, ServiceId service) {
    if (random_.chance(tuning_.whole_trips)) return take_out(convoy);
    take_out(convoy, service, random_.between(0, 1), random_.between(0, 1));
}

void Editor::remove_rides(ComponentId convoy, int first, int end) {
    out_.push_back(convoy);
    while (end > first) {
        const Ride ride = board_.trip(convoy)[--end];
        board_.erase_ride(convoy, end);
        for (const int fleet : catalog_.legs[ride.leg].set->fleets) {
            if (board_[ride.service].haul(fleet) != nullptr) reload(ride.service, fleet, true);
        }
        if (board_[ride.service].riders.empty()) board_.close(ride.service);
    }
}

/// Brings a haul up to date with the service's riders.
void Editor::reload(ServiceId service, int fleet, bool supplied) {
    Haul haul = haul_of(board_, service, fleet);
    const Haul* old = board_[service].haul(fleet);
    if (old == nullptr && haul.vehicles == 0) return;
    haul.notice = old != nullptr
                      ? old->notice
                      : catalog_.notice(catalog_.segments[board_[service].segment].tail, fleet, haul.vehicles);
    const double linked = old != nullptr ? old->vehicles - old->missing : 0;
    if (haul.vehicles == 0 || linked > haul.vehicles + tolerance::data)
        dispatcher_.release(service, fleet, haul.vehicles == 0 ? infinity : linked - haul.vehicles);
    haul.missing = haul.vehicles > linked + tolerance::data ? haul.vehicles - linked : 0;
    board_.set_haul(service, haul);
    if (haul.missing > 0 && supplied) dispatcher_.supply(service, fleet);
}

void Editor::favour(SegmentId segment, int fleet) {
    outlook_.favour = {segment, fleet, 2 * random_.fraction() / (1 + convoys_out())};
}

void Editor::draw_outlook(bool last) {
    const double least = last ? tuning_.last_draw : 0;

    for (std::size_t fleet = 0; fleet < catalog_.fleets.size(); ++fleet) {
        outlook_.draws[fleet] = least + (1 - least) * random_.fraction();
        outlook_.services[fleet] =
            !last && catalog_.fleets[fleet].shared && random_.chance(tuning_.discounts) ? random_.fraction() : 1;
    }
    outlook_.noise = tuning_.noise * random_.fraction();
}

bool Editor::put_back() {
    if (out_.empty()) return false;
    for (int last = convoys_out() - 1; last > 0; --last) std::swap(out_[last], out_[random_.between(0, last)]);
    shifter_.refresh(reach_);
    dispatcher_.exchange();
    draw_outlook(out_.size() == 1);
    for (; !out_.empty(); out_.pop_back()) {
        if (outlook_.weights.of(board_) > limit_ || !complete(out_.back())) return false;
        if (out_.size() == 2) draw_outlook(true);
        dispatcher_.exchange();
    }
    find_missing_vehicles();
    return true;
}

/// A move may have set free the vehicles that some other service lacks.
void Editor::find_missing_vehicles() {
    if (board_.violation() == 0 || board_.score().missing <= 0) return;
    supply(any_service());
}

void Editor::supply(ServiceId service) {
    for (std::size_t index = 0; index < board_[service].hauls.size(); ++index) {
        if (board_[service].hauls[index].missing > 0) dispatcher_.supply(service, board_[service].hauls[index].fleet);
    }
}

void Editor::supply_all() {
    shifter_.refresh(reach_);
    for (const ServiceId service : board_.services().ids()) supply(service);
}

bool Editor::insert(ComponentId convoy, const std::vector<double>& dearness, double rent, bool pushes) {
    if (!pushes) reach_ = 0;
    std::ranges::fill(outlook_.draws, tuning_.last_draw);
    outlook_.services = dearness;
    outlook_.rent = rent;
    outlook_.eager = true;
    outlook_.noise = 0;
    const bool found = complete(convoy);
    dispatcher_.exchange();
    return found;
}

bool Editor::complete(ComponentId convoy) {
    shifter_.refresh(reach_);
    const std::vector<Ride>& trip = board_.trip(convoy);
    const legs::Convoy& stops = catalog_.network().convoys[convoy];
    TripFinder::Request request{convoy, stops.origin, stops.destination,
                                catalog_.problem().components[convoy].earliest_departure, catalog_.problem().horizon};
    int position = 0;
    for (; position < std::ssize(trip); ++position) {
        const LegOption& leg = catalog_.legs[trip[position].leg];
        if (trip[position].stage == 0 && leg.from != request.from) {
            request.to = leg.from;
            request.due = shifter_.latest(trip[position].service);
            break;
        }
        request.from = leg.to;
    }
    if (position > 0) request.ready = shifter_.earliest(board_.end_of(trip[position - 1].service));

    request.most = margin_of_hope * (limit_ - outlook_.weights.of(board_));
    TripFinder::Request in_order = request;
    for (const auto& [other, lag, after_other] : catalog_.lags[convoy]) {
        if (request.to != stops.destination || board_.arrival(other) == ServiceId()) continue;
        const LinkEnd arrival = board_.end_of(board_.arrival(other));
        if (after_other) in_order.not_before = std::max(in_order.not_before, shifter_.earliest(arrival) + lag);
        if (!after_other) in_order.due = std::min(in_order.due, shifter_.latest(arrival) - lag);
    }
    std::span<const Job> jobs = finder_.find(in_order, outlook_);
    if (jobs.empty() && !catalog_.lags[convoy].empty()) jobs = finder_.find(request, outlook_);
    for (const Job& job : jobs) {
        for (int stage = 0; stage < std::ssize(catalog_.legs[job.leg].course->stages); ++stage) {
            if (!add_ride(job, stage, position++, true)) return false;
        }
    }
    return !jobs.empty();
}

/// The service that saves most, if one can be pushed to the job's time; or else a new one.
ServiceId Editor::service_for(const Job& job, int stage, bool pushes) {
    const LegOption& leg = catalog_.legs[job.leg];
    const SegmentId segment = leg.course->stages[stage].segment;
    const Period start = job.start + leg.course->stages[stage].offset;
    ServiceId best;
    std::pair most(0.0, 0);
    for (const ServiceId id : board_.services_on(segment)) {
        const Period shift = std::abs(start - board_[id].start);
        if (shift > 0 && (!pushes || start < shifter_.earliest(id) || start > shifter_.latest(id))) continue;
        double saving = 0;
        for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
            const int fleet = leg.set->fleets[k];
            const double alone = job.mix.vehicles(*leg.set, k);
            const double added = vehicles_to_add(catalog_, board_[id], fleet, job.mix.load(*leg.set, k), alone);
            saving += (alone - added) * catalog_.fleets[fleet].value;
        }
        board_.add_steps(30);
        const bool aboard = std::ranges::count(board_[id].riders, leg.convoy) > 0;
        if (saving > tolerance::zero && !aboard && std::pair(saving, -shift) > most)
            std::tie(best, most) = std::pair(id, std::pair(saving, -shift));
    }
    // An earlier stage of the same leg must stay where it is.
    const std::vector<Ride>& trip = board_.trip(leg.convoy);
    const auto earlier = std::ranges::find(trip, job.leg, &Ride::leg);
    if (best != ServiceId() &&
        shifter_.push(best, start - board_[best].start, earlier != trip.end() ? earlier->service : ServiceId()) &&
        board_[best].start == start)
        return best;
    best = board_.open(segment, start);
    shifter_.forget(best);
    return best;
}

bool Editor::add_ride(const Job& job, int stage, int position, bool supplied) {
    const LegOption& leg = catalog_.legs[job.leg];
    const std::vector<Ride>& trip = board_.trip(leg.convoy);
    const ServiceId service = service_for(job, stage, supplied);
    const auto too_late = [&] {
        return position > 0 ? board_[trip[position - 1].service].end - board_[service].start : 0;
    };
    const auto too_soon = [&] {
        return position < std::ssize(trip) ? board_[service].end - board_[trip[position].service].start : 0;
    };
    if (too_late() > 0 && !shifter_.push(trip[position - 1].service, -too_late(), service)) return false;
    if (too_soon() > 0 && !shifter_.push(trip[position].service, too_soon(), service)) return false;
    if (too_late() > 0 || (stage > 0 && too_late() < 0)) return false;
    board_.insert_ride(leg.convoy, position, {job.leg, stage, job.mix, service});
    if (supplied && board_.arrival(leg.convoy) == service) keep_lags(leg.convoy);
    for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
        if (job.mix.vehicles(*leg.set, k) > 0) reload(service, leg.set->fleets[k], supplied);
    }
    return true;
}

/// Pushes the convoys whose precedences with this one are broken, where they can move.
void Editor::keep_lags(ComponentId convoy) {
    const ServiceId own = board_.arrival(convoy);
    for (const auto& [other, lag, after_other] : catalog_.lags[convoy]) {
        const ServiceId theirs = board_.arrival(other);
        if (theirs == ServiceId()) continue;
        const Period later = board_[own].end - board_[theirs].end;
        if (const Period fault = lag - (after_other ? later : -later); fault > 0)
            shifter_.push(theirs, after_other ? -fault : fault, own);
    }
}

bool Editor::append(const Job& job) {
    const LegOption& leg = catalog_.legs[job.leg];
    if (job.start < leg.earliest || job.start > leg.latest || leg.course->closures.holds(job.start)) return false;
    for (int stage = 0; stage < std::ssize(leg.course->stages); ++stage) {
        if (!add_ride(job, stage, static_cast<int>(board_.trip(leg.convoy).size()), false)) return false;
    }
    return true;
}

bool Editor::shift(ServiceId service, Period periods) {
    while (periods != 0 && !shifter_.push(service, periods)) periods /= 2;
    if (periods == 0) return false;
    find_missing_vehicles();
    return true;
}

void Editor::enlarge(ServiceId service, int fleet) {
    shifter_.refresh(never);
    shifter_.elastic[fleet] = 1;
    Haul haul = *board_[service].haul(fleet);
    ++haul.vehicles;
    ++haul.missing;
    board_.set_haul(service, haul);
    dispatcher_.supply(service, fleet);
}

}  // namespace muster::lns
