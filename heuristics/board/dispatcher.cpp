#include "muster/heuristics/board/dispatcher.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/prices/fleet_flow.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// Breaks ties: a horizon of idle time counts as this part of a vehicle's value.
constexpr double weight_of_idle_time = 1e-4;
/// Beyond this share of the guide, a fleet's links matter too little to be worth exchanges.
constexpr double most_guidance_for_exchanges = 0.5;

double cost_of_a_period(const Catalog& catalog, const Fleet& fleet) {
    return weight_of_idle_time * fleet.value / catalog.problem().horizon;
}

}  // namespace

void Dispatcher::send(int fleet, const LinkEnd& from, const LinkEnd& to, double vehicles) {
    board_.change_link(fleet, from, to, vehicles);
    if ((from.is_service() || to.is_service()) && board_.guided_share(fleet) < most_guidance_for_exchanges)
        fresh_.push_back({fleet, from, to});
}

std::pair<Period, Period> Dispatcher::times_of(int fleet, const LinkEnd& from, const LinkEnd& to) const {
    return {from.is_service() ? board_[from.service].end : from.time,
            to.is_service() ? board_.start_of(to.service, fleet).time : to.time};
}

Period Dispatcher::delay(int fleet, const LinkEnd& from, const LinkEnd& to) const {
    const auto [free, due] = times_of(fleet, from, to);
    return catalog_.fleets[fleet].arrival(from.place, to.place, free) - due;
}

bool Dispatcher::make_time(int fleet, const LinkEnd& from, const LinkEnd& to, ServiceId pinned) {
    Period periods = delay(fleet, from, to);
    if (periods <= 0) return true;
    if (from.is_service() && from.service != pinned) {
        const auto [free, due] = times_of(fleet, from, to);
        Period sooner = free - catalog_.fleets[fleet].departure(from.place, to.place, due);
        if (to.service != pinned && to.is_service())
            sooner = std::min(sooner, board_[from.service].start - shifter_.earliest(from.service));
        if (sooner > 0 && shifter_.push(from.service, -sooner, to.service)) periods = delay(fleet, from, to);
    }
    return periods <= 0 ||
           (to.is_service() && to.service != pinned && shifter_.push(to.service, periods, from.service));
}

void Dispatcher::supply(ServiceId service, int fleet) {
    const Fleet& own = catalog_.fleets[fleet];
    const LinkEnd start = board_.start_of(service, fleet);
    const LinkEnd end = board_.end_of(service);
    const double tie_break = cost_of_a_period(catalog_, own);
    const bool elastic = shifter_.elastic[fleet] != 0;
    candidates_.clear();
    for (const Link& link : board_.links(fleet)) {
        if (!elastic && (link.from.time > start.time || link.to.time < end.time)) continue;
        if (own.reach(link.from.place, start.place).time == never ||
            own.reach(end.place, link.to.place).time == never || link.count <= 0 || link.from.service == service ||
            link.to.service == service)
            continue;
        const Period onward = own.arrival(end.place, link.to.place, end.time);
        const Period late = own.arrival(link.from.place, start.place, link.from.time) - start.time;
        const Period early = onward - link.to.time;
        if (late > 0 &&
            (!elastic || own.arrival(link.from.place, start.place, shifter_.earliest(link.from)) > start.time))
            continue;
        if (early > 0 && (!elastic || onward > shifter_.latest(link.to))) continue;
        const double detour = own.least_cost(link.from.place, start.place, link.from.time, start.time) +
                              own.least_cost(end.place, link.to.place, end.time, link.to.time) - link.cost;
        // Among equals, the link that leaves the least time idle and pushes least.
        const double waste = tie_break * (std::abs(late) + std::abs(early));
        candidates_.push_back({detour + waste, link.from, link.to, link.count});
    }
    board_.add_steps(20 + (elastic ? 6 : 3) * std::ssize(board_.links(fleet)) + 10 * std::ssize(candidates_));
    Haul haul = *board_[service].haul(fleet);
    while (haul.missing > 0 && !candidates_.empty()) {
        const auto best = std::ranges::min_element(candidates_, {}, &Candidate::cost);
        const Candidate link = std::exchange(*best, candidates_.back());
        candidates_.pop_back();
        board_.add_steps(std::ssize(candidates_));
        const Board::Mark mark = board_.mark();
        // The second push may undo the first.
        if (!make_time(fleet, link.from, start, service) || !make_time(fleet, end, link.to, service) ||
            delay(fleet, link.from, start) > 0) {
            board_.undo(mark);
            continue;
        }
        const double vehicles = std::min(haul.missing, link.count);
        board_.change_link(fleet, link.from, link.to, -vehicles);
        send(fleet, link.from, start, vehicles);
        send(fleet, end, link.to, vehicles);
        haul.missing = haul.missing - vehicles > tolerance::data ? haul.missing - vehicles : 0;
    }
    board_.set_haul(service, haul);
}

void Dispatcher::release(ServiceId service, int fleet, double vehicles) {
    const Fleet& own = catalog_.fleets[fleet];
    for (const auto& [ids, list] :
         {std::pair(&board_[service].in, &before_), std::pair(&board_[service].out, &after_)}) {
        list->clear();
        for (const LinkId id : *ids) {
            if (id.fleet == fleet) list->push_back({board_[id].cost, board_[id].from, board_[id].to, board_[id].count});
        }
    }
    const double tie_break = cost_of_a_period(catalog_, own);
    while (vehicles > tolerance::data && !before_.empty() && !after_.empty()) {
        Candidate* in = nullptr;
        Candidate* out = nullptr;
        double least = infinity;
        for (Candidate& one : before_) {
            for (Candidate& other : after_) {
                // Among equals, the pair that leaves the longest time idle.
                const double cost = own.least_cost(one.from.place, other.to.place, one.from.time, other.to.time) -
                                    one.cost - other.cost - tie_break * (other.to.time - one.from.time);
                if (cost < least) std::tie(least, in, out) = std::tuple(cost, &one, &other);
            }
        }
        board_.add_steps(10 + 4 * std::ssize(before_) * std::ssize(after_));
        const double count = std::min({vehicles, in->count, out->count});
        board_.change_link(fleet, in->from, in->to, -count);
        board_.change_link(fleet, out->from, out->to, -count);
        send(fleet, in->from, out->to, count);
        vehicles -= count;
        for (const auto& [link, list] : {std::pair(in, &before_), std::pair(out, &after_)}) {
            if ((link->count -= count) > tolerance::data) continue;
            *link = list->back();
            list->pop_back();
        }
    }
    // Round-off may leave a trace on one side.
    if (vehicles == infinity) {
        for (const std::vector<Candidate>* list : {&before_, &after_}) {
            for (const Candidate& link : *list) board_.change_link(fleet, link.from, link.to, -infinity);
        }
    }
}

void Dispatcher::exchange() {
    // An exchange makes two new links, but each saves cost, so this ends. Pushes could undo a saving, hence the limit.
    const std::size_t most = 4 * fresh_.size();
    for (std::size_t next = 0; next < fresh_.size() && next < most; ++next) exchange(Fresh(fresh_[next]));
    fresh_.clear();
}

void Dispatcher::exchange(const Fresh& fresh) {
    const Link* found = board_.find_link(fresh.fleet, fresh.from, fresh.to);
    board_.add_steps(10);
    if (found == nullptr) return;
    const Link own = *found;
    const Fleet& fleet = catalog_.fleets[fresh.fleet];
    const std::vector<Link>& links = board_.links(fresh.fleet);
    const std::size_t stride = 1 + links.size() / partners_;
    const auto in_time = [&](const LinkEnd& from, const LinkEnd& to) {
        return fleet.arrival(from.place, to.place, from.time) <= to.time ||
               (shifter_.elastic[fresh.fleet] != 0 && fleet.reach(from.place, to.place).time < never &&
                from.service != to.service &&
                fleet.arrival(from.place, to.place, shifter_.earliest(from)) <= shifter_.latest(to));
    };
    const auto cost_of = [&](const LinkEnd& from, const LinkEnd& to) {
        return fleet.least_cost(from.place, to.place, from.time, to.time);
    };
    const Link* best = nullptr;
    double most = tolerance::room * fleet.value;
    for (std::size_t index = static_cast<std::size_t>(board_.steps()) % stride; index < links.size(); index += stride) {
        const Link& other = links[index];
        const double saving = own.cost + other.cost - cost_of(own.from, other.to) - cost_of(other.from, own.to);
        if (saving <= most || other.count <= 0 || !in_time(own.from, other.to) || !in_time(other.from, own.to))
            continue;
        most = saving;
        best = &other;
    }
    board_.add_steps(3 * std::ssize(links) / static_cast<std::int64_t>(stride));
    if (best == nullptr) return;
    const Link other = *best;
    const double vehicles = std::min(own.count, other.count);
    const Board::Mark mark = board_.mark();
    board_.change_link(fresh.fleet, own.from, own.to, -vehicles);
    board_.change_link(fresh.fleet, other.from, other.to, -vehicles);
    for (const auto& [from, to] : {std::pair(own.from, other.to), std::pair(other.from, own.to)}) {
        if (!make_time(fresh.fleet, from, to, {})) return board_.undo(mark);
        board_.change_link(fresh.fleet, from, to, vehicles);
    }
    if (board_.score().dispatch >= mark.score.dispatch) return board_.undo(mark);
    fresh_.push_back({fresh.fleet, own.from, other.to});
    fresh_.push_back({fresh.fleet, other.from, own.to});
    if (own.count > vehicles) fresh_.push_back(fresh);
}

std::vector<Demand> Dispatcher::redispatch(int fleet) {
    const Fleet& own = catalog_.fleets[fleet];
    std::vector<ServiceId> served;
    std::vector<Demand> needs;
    std::vector<Demand> frees;
    for (const ServiceId id : board_.services().ids()) {
        const Haul* haul = board_[id].haul(fleet);
        if (haul == nullptr || board_.start_of(id, fleet).time < 0) continue;
        served.push_back(id);
        needs.push_back({board_.start_of(id, fleet).place, board_.start_of(id, fleet).time, haul->vehicles});
        frees.push_back({board_.end_of(id).place, board_[id].end, haul->vehicles});
    }
    if (served.empty()) return {};
    constexpr double shortage_cost = 1e7;  // Ten thousand times the dearest draw or run.
    const FleetFlow flow(catalog_, own, needs, frees, shortage_cost);
    board_.add_steps(steps_per_tick * flow.ticks());

    const std::vector<Link>& links = board_.links(fleet);
    const int pools = static_cast<int>(own.pools.size());
    while (std::ssize(links) > pools) board_.change_link(fleet, links.back().from, links.back().to, -infinity);
    std::vector<double> missing(served.size());
    std::vector<double> drawn(pools);
    for (const auto& [pool, from, to, count] : flow.links()) {
        if (pool == pools) {
            if (to != FleetFlow::no_job) missing[to] += count;
        } else if (count > tolerance::data) {
            board_.change_link(fleet, from == FleetFlow::no_job ? links[pool].from : board_.end_of(served[from]),
                               to == FleetFlow::no_job ? links[pool].to : board_.start_of(served[to], fleet), count);
            if (from == FleetFlow::no_job) drawn[pool] += count;
        }
    }
    for (int pool = 0; pool < pools; ++pool)
        board_.change_link(fleet, links[pool].from, links[pool].to,
                           own.pools[pool].count - drawn[pool] - links[pool].count);
    for (std::size_t job = 0; job < served.size(); ++job) {
        Haul haul = *board_[served[job]].haul(fleet);
        const double now = flow.missing() > 0 && missing[job] > tolerance::zero ? missing[job] : 0;
        if (std::exchange(haul.missing, now) != now) board_.set_haul(served[job], haul);
    }
    return flow.prices();
}

}  // namespace muster::lns
