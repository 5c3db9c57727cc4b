#include "muster/heuristics/board/board.hpp"

#include <algorithm>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// A precedence that is broken by one period weighs as much as this part of a convoy.
constexpr double weight_of_a_lag_fault = 0.1;

template <class... Visitors>
struct Overloaded : Visitors... {
    using Visitors::operator()...;
};
template <class... Visitors>
Overloaded(Visitors...) -> Overloaded<Visitors...>;

/// The order of the rest does not matter.
template <class Value, class Wanted>
void erase_first(std::vector<Value>& values, const Wanted& wanted) {
    auto value = values.begin();
    while (!wanted(*value)) ++value;
    *value = values.back();
    values.pop_back();
}

}  // namespace

Board::Board(const Catalog& catalog)
    : catalog_(&catalog),
      trips_(catalog.convoys()),
      on_segment_(catalog.segments.size()),
      links_(catalog.fleets.size()),
      occupancy_(catalog) {
    for (std::size_t index = 0; index < links_.size(); ++index) {
        const Fleet& fleet = catalog.fleets[index];
        for (int pool = 0; pool < std::ssize(fleet.pools); ++pool) {
            links_[index].push_back({{{}, fleet.place_of_pool(pool), 0},
                                     {{}, fleet.place_of_rest(), catalog.problem().horizon},
                                     fleet.pools[pool].count});
        }
    }
}

double Board::violation() const {
    const double sum =
        score_.missing + score_.overflow.loaded + weight_of_a_lag_fault * catalog_->convoy_cost * score_.lag_faults;
    return sum > tolerance::dust * catalog_->convoy_cost ? sum : 0;
}

int Board::lag_faults(ComponentId convoy) const {
    if (catalog_->lags[convoy].empty() || arrival(convoy) == ServiceId()) return 0;
    int periods = 0;
    for (const auto& [other, lag, after_other] : catalog_->lags[convoy]) {
        if (arrival(other) == ServiceId()) continue;
        const Period later = services_[arrival(convoy)].end - services_[arrival(other)].end;
        periods += std::max(0, lag - (after_other ? later : -later));
    }
    steps_ += 5 * std::ssize(catalog_->lags[convoy]);
    return periods;
}

const Link* Board::find_link(int fleet, const LinkEnd& from, const LinkEnd& to) const {
    if (!from.is_service() && !to.is_service())
        return &links_[fleet][from.place - catalog_->fleets[fleet].place_of_pool(0)];
    for (const LinkId id : to.is_service() ? services_[to.service].in : services_[from.service].out) {
        if (id.fleet == fleet && (*this)[id].from.same(from) && (*this)[id].to.same(to)) return &(*this)[id];
    }
    return nullptr;
}

LinkEnd Board::start_of(ServiceId service, int fleet) const {
    const Service& own = services_[service];
    return {service, catalog_->segments[own.segment].tail, own.start - own.haul(fleet)->notice};
}

LinkEnd Board::end_of(ServiceId service) const {
    return {service, catalog_->segments[services_[service].segment].head, services_[service].end};
}

void Board::count(const Service& service, const Haul& haul, double sign) {
    const Segment& segment = catalog_->segments[service.segment];
    const Fleet& fleet = catalog_->fleets[haul.fleet];
    const double vehicles = sign * haul.vehicles;
    score_.running += vehicles * segment.costs[haul.fleet];
    score_.guided += vehicles * price(haul.fleet, segment.tail, service.start, segment.head, service.end);
    score_.missing += sign * haul.missing * fleet.value;
    occupancy_.add_loaded(service.segment, haul.fleet, service.start, vehicles, score_.overflow);
    steps_ += 10;
}

void Board::count(int fleet, const Link& link, double sign) {
    score_.dispatch += sign * link.count * link.cost;
    score_.guided -= sign * link.count * link.cost * guided_share(fleet);
    if (!counts_idle_) return;
    const Period until = link.to.is_service() ? services_[link.to.service].start : link.to.time;
    occupancy_.add_idle({fleet, link.from.place, link.to.place, link.from.time, until, link.count}, sign,
                        score_.overflow);
}

ServiceId Board::open(SegmentId segment, Period start) {
    if (free_ids_.empty()) {
        free_ids_.emplace_back(services_.count());
        services_.emplace_back();
    }
    const ServiceId id = free_ids_.back();
    free_ids_.pop_back();
    Service& service = services_[id];
    service.segment = segment;
    service.start = start;
    service.end = start + catalog_->segments[segment].time;
    if (catalog_->segments[segment].shared) on_segment_[segment].push_back(id);
    record(Opened{id});
    return id;
}

void Board::close(ServiceId id) {
    Service& service = services_[id];
    record(Closed{service.segment, service.start});
    if (catalog_->segments[service.segment].shared)
        erase_first(on_segment_[service.segment], [&](ServiceId other) { return other == id; });
    service.segment = {};
    free_ids_.push_back(id);
}

void Board::move(ServiceId id, Period start) {
    Service& service = services_[id];
    record(Moved{id, service.start});
    const auto count_all = [&](int sign) {
        for (const Haul& haul : service.hauls) count(service, haul, sign);
        for (const LinkId link : service.in) count(link.fleet, (*this)[link], sign);
        for (const LinkId link : service.out) count(link.fleet, (*this)[link], sign);
        for (const ComponentId rider : service.riders) {
            if (!catalog_->lags[rider].empty() && arrival(rider) == id) score_.lag_faults += sign * lag_faults(rider);
        }
    };
    count_all(-1);
    const Period shift = start - service.start;
    service.start += shift;
    service.end += shift;
    for (const auto& [links, end] : {std::pair(&service.in, &Link::to), std::pair(&service.out, &Link::from)}) {
        for (const auto [fleet, index] : *links) {
            Link& link = links_[fleet][index];
            (link.*end).time += shift;
            link.cost = catalog_->fleets[fleet].cost(link.from.place, link.to.place, link.from.time, link.to.time);
            steps_ += 10;
        }
    }
    count_all(1);
}

void Board::insert_ride(ComponentId convoy, int position, const Ride& ride) {
    record(Inserted{convoy, position});
    score_.lag_faults -= lag_faults(convoy);
    trips_[convoy].insert(trips_[convoy].begin() + position, ride);
    services_[ride.service].riders.push_back(convoy);
    score_.lag_faults += lag_faults(convoy);
    steps_ += 30;
}

void Board::erase_ride(ComponentId convoy, int position) {
    const Ride ride = trips_[convoy][position];
    record(Erased{convoy, position, ride});
    score_.lag_faults -= lag_faults(convoy);
    trips_[convoy].erase(trips_[convoy].begin() + position);
    erase_first(services_[ride.service].riders, [&](ComponentId rider) { return rider == convoy; });
    score_.lag_faults += lag_faults(convoy);
    steps_ += 30;
}

void Board::set_haul(ServiceId id, const Haul& haul) {
    Service& service = services_[id];
    auto old = std::ranges::find(service.hauls, haul.fleet, &Haul::fleet);
    if (old == service.hauls.end()) old = service.hauls.insert(old, Haul{haul.fleet});
    record(HaulSet{id, *old});
    if (old->vehicles != haul.vehicles || old->missing != haul.missing) {
        if (old->vehicles > 0) count(service, *old, -1);
        if (haul.vehicles > 0) count(service, haul, 1);
    }
    *old = haul;
    if (haul.vehicles <= 0) service.hauls.erase(old);
    steps_ += 20;
}

void Board::change_link(int fleet, LinkEnd from, LinkEnd to, double vehicles) {
    const Link* link = find_link(fleet, from, to);
    const double count = (link != nullptr ? link->count : 0) + vehicles;
    set_link(fleet, from, to, link, count > tolerance::data ? count : 0);
}

void Board::set_link(int fleet, const LinkEnd& from, const LinkEnd& to, const Link* link, double count) {
    std::vector<Link>& links = links_[fleet];
    const LinkId id{fleet, static_cast<int>(link != nullptr ? link - links.data() : std::ssize(links))};
    record(LinkSet{fleet, from, to, link != nullptr ? link->count : 0});
    if (link != nullptr) {
        this->count(fleet, *link, -1);
    } else {
        Link& added = links.emplace_back(
            Link{from.is_service() ? end_of(from.service) : from, to.is_service() ? start_of(to.service, fleet) : to});
        added.cost = catalog_->fleets[fleet].cost(from.place, to.place, added.from.time, added.to.time);
        if (from.is_service()) services_[from.service].out.push_back(id);
        if (to.is_service()) services_[to.service].in.push_back(id);
    }
    links[id.index].count = count;
    if (count > 0) {
        this->count(fleet, links[id.index], 1);
    } else if (from.is_service() || to.is_service()) {
        drop_link(id);
    }
    steps_ += 40;
}

void Board::drop_link(LinkId id) {
    std::vector<Link>& links = links_[id.fleet];
    const auto for_each_list = [&](const Link& link, const auto& change) {
        if (link.from.is_service()) change(services_[link.from.service].out);
        if (link.to.is_service()) change(services_[link.to.service].in);
    };
    const auto is = [&](int index) {
        return [&id, index](const LinkId& other) { return other.fleet == id.fleet && other.index == index; };
    };
    for_each_list(links[id.index], [&](std::vector<LinkId>& list) { erase_first(list, is(id.index)); });
    if (const int last = static_cast<int>(links.size()) - 1; id.index != last) {
        for_each_list(links[last], [&](std::vector<LinkId>& list) { *std::ranges::find_if(list, is(last)) = id; });
        links[id.index] = links[last];
    }
    links.pop_back();
}

void Board::undo(const Mark& mark) {
    undoing_ = true;
    const Overloaded revert{[&](const Opened& was) { close(was.id); },
                            [&](const Closed& was) { open(was.segment, was.start); },
                            [&](const Moved& was) { move(was.id, was.start); },
                            [&](const Inserted& was) { erase_ride(was.convoy, was.position); },
                            [&](const Erased& was) { insert_ride(was.convoy, was.position, was.ride); },
                            [&](const HaulSet& was) { set_haul(was.id, was.haul); },
                            [&](const LinkSet& was) {
                                set_link(was.fleet, was.from, was.to, find_link(was.fleet, was.from, was.to),
                                         was.count);
                            }};
    for (; history_.size() > mark.changes; history_.pop_back()) std::visit(revert, history_.back());
    undoing_ = false;
    score_ = mark.score;
}

void Board::set_guide(std::shared_ptr<const Guide> guide) {
    guide_ = std::move(guide);
    recount();
}

void Board::count_idle_vehicles(bool counted) {
    counts_idle_ = counted && occupancy_.matters();
    recount();
}

void Board::recount() {
    score_ = {};
    occupancy_.clear();
    for (const Service& service : services_) {
        for (const Haul& haul : service.hauls) count(service, haul, 1);
    }
    for (int fleet = 0; fleet < std::ssize(links_); ++fleet) {
        for (const Link& link : links_[fleet]) count(fleet, link, 1);
    }
    // Each precedence is seen from both its convoys.
    for (const ComponentId convoy : trips_.ids()) score_.lag_faults += lag_faults(convoy);
    score_.lag_faults /= 2;
}

}  // namespace muster::lns
