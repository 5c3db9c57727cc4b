#include "muster/heuristics/board/offers.hpp"

#include <algorithm>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::lns {

double vehicles_to_add(const Catalog& catalog, const Service& service, int fleet, Usage load, double alone) {
    const Haul* haul = service.haul(fleet);
    if (haul == nullptr || alone <= 0 || !catalog.fleets[fleet].shared) return alone;
    double need = 0;
    for (int d = 0; d < dimensions; ++d) need = std::max(need, load[d] + haul->load[d]);
    if (!catalog.problem().variant.whole_vehicles) return std::clamp(need - haul->vehicles, 0.0, alone);
    const double added = need <= haul->vehicles ? 0 : whole_vehicles_for(need) - haul->vehicles;
    if (added < alone) return added;
    // It saves no vehicle, but puts two remainders of room together, which a third convoy may fill.
    constexpr double worth_of_room = 0.1;
    return alone - worth_of_room * std::max(0.0, std::min(haul->vehicles - std::ranges::max(haul->load),
                                                          alone - std::ranges::max(load)));
}

void Offers::Source::advance(Period start) {
    at_hand.clear();
    idle = all = 0;
    changes = never;
    for (auto supply = supplies.begin(); supply != supplies.end() && all < most; ++supply) {
        if (supply->last < start) continue;
        changes = std::min(changes, supply->first > start ? supply->first : supply->last + 1);
        if (supply->first > start) continue;
        at_hand.push_back(&*supply);
        all += supply->count;
        if (!supply->drawn) idle += supply->count;
    }
}

double Offers::Source::cost(double vehicles) const {
    if (vehicles <= 0) return 0;
    double sum = vehicles * rate + (vehicles > room + tolerance::zero ? fine * (vehicles - room) : 0);
    for (const Supply* supply : at_hand) {
        if (supply->count >= vehicles) return sum + vehicles * supply->cost;
        sum += supply->count * supply->cost;
        vehicles -= supply->count;
    }
    return sum + vehicles * fine;
}

void Offers::begin(Window periods) {
    periods_ = periods;
    gaps_.resize(catalog_.fleets.size());
    listed_.assign(catalog_.fleets.size(), 0);
}

const std::vector<Offers::Gap>& Offers::gaps_of(int fleet) {
    std::vector<Gap>& gaps = gaps_[fleet];
    if (std::exchange(listed_[fleet], 1) != 0) return gaps;
    gaps.clear();
    const bool elastic = shifter_.elastic[fleet] != 0;
    const Period shortest = catalog_.fleets[fleet].shortest_run;
    // Of many links a sample stands for all. The pools come first, and are all taken.
    const std::vector<Link>& links = board_.links(fleet);
    const std::size_t pools = catalog_.fleets[fleet].pools.size();
    const std::size_t stride = 1 + links.size() / most_links_;
    const std::size_t offset = stride > 1 ? random_.next() % stride : 0;
    for (std::size_t index = 0; index < links.size(); index += index + 1 < pools ? 1
                                                               : index < pools   ? 1 + offset
                                                                                 : stride) {
        const Link& link = links[index];
        const double weight = index < pools ? 1 : static_cast<double>(stride);
        const Period since = elastic ? shifter_.earliest(link.from) : link.from.time;
        if (since + shortest > periods_.last) continue;
        const Period until = elastic ? shifter_.latest(link.to) : link.to.time;
        if (std::max(since, periods_.first) + shortest > until || link.count <= 0) continue;
        gaps.push_back({link.from.place, link.to.place, since, until, link.cost, weight * link.count,
                        !link.from.is_service() && !link.to.is_service()});
    }
    board_.add_steps((elastic ? 8 : 3) * static_cast<std::int64_t>(links.size() / stride) + 5 * std::ssize(gaps));
    return gaps;
}

void Offers::choose_loadings(const LegOption& leg) {
    loadings_.clear();
    // Selection sampling keeps their order, in which neighbours are worth mixing.
    std::size_t left = leg.loadings.size();
    for (const std::uint8_t loading : leg.loadings) {
        const std::size_t wanted = most_loadings_ - loadings_.size();
        if (wanted >= left-- || random_.next() % (left + 1) < wanted) loadings_.push_back(loading);
    }
}

void Offers::list_supplies(const LegOption& leg, Window starts, const Outlook& outlook, std::size_t k) {
    Source& source = sources_[k];
    source.fleet = leg.set->fleets[k];
    const Fleet& fleet = catalog_.fleets[source.fleet];
    source.most = 0;
    for (const std::uint8_t loading : loadings_)
        source.most = std::max(source.most, leg.set->loadings[loading].vehicles[k]);
    source.room = leg.course->room[source.fleet];
    source.fine = outlook.weights.fine * fleet.value;
    source.running = leg.course->costs[source.fleet] + outlook.rent * leg.time * fleet.worth;
    source.part = outlook.part(leg, source.fleet);
    source.supplies.clear();
    source.changes = starts.first;
    if (source.most <= 0) return;
    const double usual = leg.set->loadings[loadings_[random_.next() % loadings_.size()]].vehicles[k];
    const Period notice = catalog_.notice(leg.tail, source.fleet, std::min(usual, source.room));
    const std::vector<Gap>& gaps = gaps_of(source.fleet);
    for (const Gap& gap : gaps) {
        const Period first = std::max(starts.first, fleet.arrival(gap.from, leg.tail, gap.since) + notice);
        const Period last = std::min(starts.last, fleet.departure(leg.head, gap.to, gap.until) - leg.time);
        if (first > last) continue;
        double cost = fleet.least_cost(gap.from, leg.tail, gap.since, last) +
                      fleet.least_cost(leg.head, gap.to, first + leg.time, gap.until) - gap.cost;
        if (gap.drawn)
            cost -= (1 - outlook.draws[source.fleet]) * fleet.pools[gap.from - fleet.place_of_pool(0)].fixed_cost;
        source.supplies.push_back(
            {first, last, source.part * (1 - board_.guided_share(source.fleet)) * cost, gap.count, gap.drawn});
    }
    std::ranges::sort(source.supplies, [](const Supply& one, const Supply& other) {
        return std::tie(one.cost, one.first, one.last, one.count) <
               std::tie(other.cost, other.first, other.last, other.count);
    });
    board_.add_steps(30 + 4 * std::ssize(gaps) + 25 * std::ssize(source.supplies));
}

void Offers::list_lifts(const LegOption& leg, Window starts) {
    lifts_.clear();
    added_.clear();
    for (int stage = 0; leg.course->shared && stage < std::ssize(leg.course->stages); ++stage) {
        const auto [segment, offset] = leg.course->stages[stage];
        for (const ServiceId id : board_.services_on(segment)) {
            const Lift lift{id, stage, std::max(starts.first, shifter_.earliest(id) - offset),
                            std::min(starts.last, shifter_.latest(id) - offset)};
            if (lift.first > lift.last) continue;
            lifts_.push_back(lift);
            for (const std::uint8_t index : loadings_) {
                const Loading& loading = leg.set->loadings[index];
                for (std::size_t k = 0; k < fleets_; ++k)
                    added_.push_back(vehicles_to_add(catalog_, board_[id], leg.set->fleets[k], loading.loads[k],
                                                     loading.vehicles[k]));
            }
        }
        board_.add_steps(5 * std::ssize(board_.services_on(segment)));
    }
    board_.add_steps(6 * std::ssize(added_));
}

std::optional<Period> Offers::find_needs(const LegOption& leg, std::size_t loading, Period start) {
    const std::vector<double>& alone = leg.set->loadings[loadings_[loading]].vehicles;
    needs_ = alone;
    std::optional<Period> running;
    // Each stage takes the lift that saves most, and counts with its part of the leg's time.
    for (std::size_t index = 0; index < lifts_.size();) {
        const int stage = lifts_[index].stage;
        const double* best = nullptr;
        double most = 0;
        for (; index < lifts_.size() && lifts_[index].stage == stage; ++index) {
            if (start < lifts_[index].first || start > lifts_[index].last) continue;
            const double* added = &added_[(index * loadings_.size() + loading) * fleets_];
            double saving = 0;
            for (std::size_t k = 0; k < fleets_; ++k) saving += (alone[k] - added[k]) * sources_[k].fine;
            if (saving <= most) continue;
            std::tie(most, best) = std::pair(saving, added);
            running = board_[lifts_[index].service].start - leg.course->stages[stage].offset;
        }
        const double part = static_cast<double>(catalog_.segments[leg.course->stages[stage].segment].time) / leg.time;
        for (std::size_t k = 0; best != nullptr && k < fleets_; ++k) needs_[k] -= part * (alone[k] - best[k]);
    }
    return running;
}

/// Between this loading and the next, those that just use up a fleet's idle vehicles, or all that it has room for.
void Offers::consider_mixtures(const LegOption& leg, std::size_t loading, Offer& best) {
    Mix mix{loadings_[loading], loadings_[(loading + 1) % loadings_.size()]};
    const std::vector<double>& one = leg.set->loadings[mix.one].vehicles;
    const std::vector<double>& other = leg.set->loadings[mix.other].vehicles;
    for (std::size_t k = 0; k < fleets_; ++k) {
        for (const double limit : {sources_[k].idle, std::min(sources_[k].all, sources_[k].room)}) {
            if ((one[k] - limit) * (other[k] - limit) >= -tolerance::zero) continue;
            mix.part = (limit - one[k]) / (other[k] - one[k]);
            double cost = 0;
            for (std::size_t j = 0; j < fleets_; ++j) cost += sources_[j].cost(mix.mixed(one[j], other[j]));
            if (cost < best.cost) best = {best.first, best.last, cost, mix};
            board_.add_steps(10 * static_cast<std::int64_t>(fleets_));
        }
    }
}

void Offers::list(const LegOption& leg, Window starts, const Outlook& outlook, std::vector<Offer>& offers) {
    fleets_ = leg.set->fleets.size();
    if (sources_.size() < fleets_) sources_.resize(fleets_);
    choose_loadings(leg);
    for (std::size_t k = 0; k < fleets_; ++k) list_supplies(leg, starts, outlook, k);
    list_lifts(leg, starts);
    const std::size_t mixed = catalog_.problem().variant.whole_vehicles
                                  ? 0
                                  : loadings_.size() - (fleets_ > 2 && loadings_.size() > 2 ? 0 : 1);
    const bool guided = std::ranges::any_of(leg.set->fleets, [&](int fleet) { return board_.guided_share(fleet) > 0; });
    for (Period start = starts.first; start <= starts.last; start = offers.back().last + 1) {
        Offer best{start, guided ? start : starts.last, infinity};
        for (Source& source : std::span(sources_).first(fleets_)) {
            if (start >= source.changes) {
                source.advance(start);
                board_.add_steps(5 + 2 * std::ssize(source.supplies));
            }
            best.last = std::min(best.last, source.changes - 1);
            source.rate = source.part *
                          (source.running + board_.price(source.fleet, leg.tail, start, leg.head, start + leg.time));
        }
        for (const Lift& lift : lifts_) {
            if (lift.last >= start) best.last = std::min(best.last, lift.first > start ? lift.first - 1 : lift.last);
        }
        for (std::size_t loading = 0; loading < loadings_.size(); ++loading) {
            const std::optional<Period> running = lifts_.empty() ? std::nullopt : find_needs(leg, loading, start);
            const std::vector<double>& needs = running ? needs_ : leg.set->loadings[loadings_[loading]].vehicles;
            double cost = 0;
            for (std::size_t k = 0; k < fleets_; ++k) cost += sources_[k].cost(needs[k]);
            if (cost < best.cost) best = {start, best.last, cost, {loadings_[loading], loadings_[loading]}, running};
            if (loading < mixed) consider_mixtures(leg, loading, best);
        }
        board_.add_steps(15 +
                         std::ssize(loadings_) * (8 * static_cast<std::int64_t>(fleets_) + 3 * std::ssize(lifts_)));
        // A little noise on each offer, so that the soonest of equals does not always win.
        best.cost *= 1 + outlook.noise * (random_.fraction() - 0.5) / 2;
        offers.push_back(best);
    }
}

double Offers::overflow_of(const LegOption& leg, const Offer& offer, Period start) const {
    if (offer.running || !board_.occupancy().matters()) return 0;
    double overflow = 0;
    for (std::size_t k = 0; k < leg.set->fleets.size(); ++k) {
        const int fleet = leg.set->fleets[k];
        // The offer's cost has what is beyond the leg's own room.
        const double vehicles = std::min(offer.mix.vehicles(*leg.set, k), leg.course->room[fleet]);
        if (vehicles <= 0) continue;
        for (const auto& [segment, offset] : leg.course->stages)
            overflow += board_.occupancy().overflow_of(segment, fleet, start + offset, vehicles);
        board_.add_steps(15);
    }
    return overflow;
}

}  // namespace muster::lns
