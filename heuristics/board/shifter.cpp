#include "muster/heuristics/board/shifter.hpp"

#include <algorithm>
#include <utility>

namespace muster::lns {
namespace {

/// How a service's move in a direction passes on to one ahead of it.
template <int direction>
struct Tie {
    Period spare = 0;
    const Link* link = nullptr;  ///< Set if closures make its time depend on the period, so that `spare` does not do.
    const Fleet* fleet = nullptr;

    /// The periods by which the other must move, if this one moves by so many.
    [[nodiscard]] Period forces(Period shift) const {
        if (link == nullptr) return shift - spare;
        return direction > 0 ? delay(shift) : advance(shift);
    }
    /// The periods by which this one can move, if the other moves by so many.
    [[nodiscard]] Period allows(Period shift) const {
        if (link == nullptr) return spare + shift;
        return direction > 0 ? -advance(-shift) : -delay(-shift);
    }

private:
    /// How much later the link must end if it starts so much later, and how much sooner it must start if it ends
    /// sooner.
    [[nodiscard]] Period delay(Period shift) const {
        return fleet->arrival(link->from.place, link->to.place, link->from.time + shift) - link->to.time;
    }
    [[nodiscard]] Period advance(Period shift) const {
        return link->from.time - fleet->departure(link->from.place, link->to.place, link->to.time - shift);
    }
};

}  // namespace

void Shifter::refresh(int reach) {
    ++version_;
    reach_ = reach;
}

void Shifter::forget(ServiceId id) {
    for (std::vector<Known>& known : limits_) {
        if (id.index < std::ssize(known)) known[id.index].version = 0;
    }
}

template <int direction, class Visit>
Period Shifter::for_each_ahead(ServiceId id, const Visit& visit) const {
    constexpr bool later = direction > 0;
    const Service& service = board_[id];
    Period room = never;
    for (const LinkId link_id : later ? service.out : service.in) {
        const Link& link = board_[link_id];
        const LinkEnd& far = later ? link.to : link.from;
        if (later && !far.is_service()) continue;
        const Fleet& fleet = catalog_.fleets[link_id.fleet];
        const Period spare = link.to.time - fleet.arrival(link.from.place, link.to.place, link.from.time);
        if (far.is_service()) visit(far.service, Tie<direction>{spare, fleet.timed_runs ? &link : nullptr, &fleet});
        if (!far.is_service()) room = std::min(room, spare);
    }
    for (const ComponentId rider : service.riders) {
        const std::vector<Ride>& trip = board_.trip(rider);
        const int position = board_.position(rider, id);
        const LegOption& leg = catalog_.legs[trip[position].leg];
        const Period start = service.start - leg.course->stages[trip[position].stage].offset;
        room = std::min(room, later ? leg.latest - start : start - leg.earliest);
        if (const int ahead = position + direction; ahead >= 0 && ahead < std::ssize(trip)) {
            const Service& other = board_[trip[ahead].service];
            visit(trip[ahead].service, Tie<direction>{later ? other.start - service.end : service.start - other.end});
        }
        // The stages of one leg follow each other without a break.
        if (const int behind = position - direction;
            behind >= 0 && behind < std::ssize(trip) && trip[behind].leg == trip[position].leg)
            visit(trip[behind].service, Tie<direction>{0});
        if (catalog_.lags[rider].empty() || board_.arrival(rider) != id) continue;
        for (const auto& [other, lag, after_other] : catalog_.lags[rider]) {
            if (const ServiceId arrival = board_.arrival(other); after_other != later && arrival != ServiceId())
                visit(arrival, Tie<direction>{std::max(0, direction * (board_[arrival].end - service.end) - lag)});
        }
    }
    board_.add_steps(10 + 5 * std::ssize(later ? service.out : service.in) + 10 * std::ssize(service.riders));
    return room;
}

template <int direction>
Period Shifter::open_start(ServiceId id, Period start) const {
    const Closures& closures = catalog_.segments[board_[id].segment].closures;
    return direction > 0 ? closures.next_open(start) : closures.last_open(start);
}

template <int direction>
Period Shifter::work_out(ServiceId id) {
    std::vector<Known>& known = limits_[direction > 0 ? 1 : 0];
    if (std::ssize(known) < board_.services().count()) known.resize(board_.services().size());
    const Period start = board_[id].start;
    if (budget_-- <= 0) return start;
    // Services that push each other in a circle are no obstacle to each other.
    known[id.index] = {version_, start + direction * never};
    Period slack = never;
    const Period room = for_each_ahead<direction>(id, [&](ServiceId other, const Tie<direction>& tie) {
        if (tie.allows(0) < slack)
            slack =
                std::min(slack, tie.allows(std::max(0, direction * (limit<direction>(other) - board_[other].start))));
    });
    return known[id.index].start = open_start<-direction>(id, start + direction * std::min(slack, room));
}

template Period Shifter::work_out<-1>(ServiceId id);
template Period Shifter::work_out<1>(ServiceId id);

template <int direction>
bool Shifter::plan_push(ServiceId id, Period periods, ServiceId pinned) {
    const auto require = [&](ServiceId service, Period shift) {
        if (shift <= shifts_[service]) return;
        const Period start = board_[service].start;
        shift = direction * (open_start<direction>(service, start + direction * shift) - start);
        if (std::exchange(shifts_[service], shift) == 0) pushed_.push_back(service);
        pending_.push_back(service);
    };
    pending_.clear();
    require(id, periods);
    for (std::size_t next = 0; next < pending_.size();) {
        const ServiceId service = pending_[next++];
        const Period shift = shifts_[service];
        if (service == pinned ||
            shift > for_each_ahead<direction>(service, [&](ServiceId other, const Tie<direction>& tie) {
                require(other, tie.forces(shift));
            }))
            return false;
    }
    return true;
}

bool Shifter::push(ServiceId id, Period periods, ServiceId pinned) {
    if (periods == 0) return true;
    if (shifts_.size() < board_.services().size()) shifts_.resize(board_.services().size());
    const bool fits = periods > 0 ? plan_push<1>(id, periods, pinned) : plan_push<-1>(id, -periods, pinned);
    for (const ServiceId service : pushed_) {
        const Period shift = std::exchange(shifts_[service], 0);
        if (fits) board_.move(service, board_[service].start + (periods > 0 ? shift : -shift));
    }
    pushed_.clear();
    return fits;
}

}  // namespace muster::lns
