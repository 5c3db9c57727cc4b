#include "muster/heuristics/annealing/roster.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

namespace muster::annealing {
namespace {

constexpr double no_count = 1e-9;

}  // namespace

Roster::Roster(const Catalog& catalog, int fleet, double shortage_cost)
    : catalog_(catalog),
      fleet_(catalog.fleets[fleet]),
      horizon_(catalog.problem().horizon),
      shortage_cost_(shortage_cost),
      idle_rises_(static_cast<std::size_t>(catalog.paths) * horizon_),
      into_(catalog.places.size() * horizon_),
      out_of_(into_.size()) {
    std::vector<char> known(catalog.paths);
    for (const LegOption& leg : catalog.legs) {
        if (leg.earliest > leg.latest || std::ranges::count(leg.set->fleets, fleet) == 0 ||
            std::exchange(known[leg.path], 1) != 0)
            continue;
        hops_.push_back({leg.path, leg.tail, leg.head, leg.time});
    }
    std::ranges::stable_sort(hops_, {}, &Hop::time);
}

FleetFlow Roster::reset(const std::vector<Duty>& duties) {
    std::vector<Demand> needs;
    std::vector<Demand> frees;
    for (const Duty& duty : duties) {
        needs.push_back({duty.tail, duty.start, duty.vehicles});
        frees.push_back({duty.head, duty.end, duty.vehicles});
    }
    FleetFlow flow(catalog_, fleet_, needs, frees, shortage_cost_);
    for (const Link& link : links_) {
        if (link.from >= 0) out_of_[cell(link.from, link.since)].clear();
        if (link.to != rest) into_[cell(link.to, link.until)].clear();
    }
    links_.clear();
    gaps_.clear();
    std::ranges::fill(idle_rises_, 0);
    left_.clear();
    for (const Pool& pool : fleet_.pools) left_.push_back(pool.count);
    left_.push_back(infinity);
    for (const auto& [pool, from, to, count] : flow.links()) {
        Link link{~pool, rest, -1 - pool, never, count};
        if (from == FleetFlow::no_job) left_[pool] -= count;
        if (from != FleetFlow::no_job) std::tie(link.from, link.since) = std::pair(duties[from].head, duties[from].end);
        if (to != FleetFlow::no_job) std::tie(link.to, link.until) = std::pair(duties[to].tail, duties[to].start);
        add(link);
        steps_ += 100;
    }
    old_left_ = left_;
    return flow;
}

Period Roster::first_start(const Link& link, int tail) const {
    if (link.from >= 0) return link.since + fleet_.empty_runs.times_to(tail)[link.from];
    return ~link.from < std::ssize(fleet_.pools) ? fleet_.pools[~link.from].earliest[tail] : never;
}

Period Roster::last_end(const Link& link, int head) const {
    return link.to == rest ? horizon_ : link.until - fleet_.empty_runs.times_to(link.to)[head];
}

bool Roster::has_time(const Link& link) const {
    return !hops_.empty() && std::min(link.until, horizon_) - link.since >= hops_.front().time &&
           (link.to == rest || first_start(link, link.to) <= link.until);
}

void Roster::count(const Link& link, double vehicles) {
    const Period length = std::min(link.until, horizon_) - link.since;
    for (auto hop = hops_.begin(); hop != hops_.end() && hop->time <= length; ++hop) {
        const Period first = first_start(link, hop->tail);
        const Period end = last_end(link, hop->head) - hop->time + 1;
        steps_ += 4;
        if (first >= end) continue;
        idle_rises_[hop->path * horizon_ + first] += vehicles;
        if (end < horizon_) idle_rises_[hop->path * horizon_ + end] -= vehicles;
    }
}

void Roster::change(int index, double count) {
    Link& link = links_[index];
    link.count += count;
    if (!has_time(link)) return;
    this->count(link, count);
    if (!std::exchange(link.listed, true)) gaps_.push_back(index);
}

void Roster::add(const Link& link) {
    if (link.from < 0 && link.to == rest) {
        left_[~link.from] += link.count;
        return;
    }
    const std::vector<int>& known =
        link.to != rest ? into_[cell(link.to, link.until)] : out_of_[cell(link.from, link.since)];
    const auto same = std::ranges::find_if(known, [&](int index) {
        const Link& other = links_[index];
        return other.from == link.from && other.since == link.since && other.to == link.to && other.until == link.until;
    });
    if (same != known.end()) return change(*same, link.count);
    const int index = static_cast<int>(links_.size());
    links_.push_back({link.from, link.to, link.since, link.until, 0});
    if (link.from >= 0) out_of_[cell(link.from, link.since)].push_back(index);
    if (link.to != rest) into_[cell(link.to, link.until)].push_back(index);
    change(index, link.count);
}

/// The longest first, as those leave the most room, and may set vehicles free altogether.
std::vector<Roster::Link> Roster::take(std::vector<int>& links, double vehicles) {
    std::ranges::sort(links, {},
                      [&](int index) { return std::pair(links_[index].since - links_[index].until, index); });
    std::vector<Link> parts;
    for (auto index = links.begin(); index != links.end() && vehicles > no_count; ++index) {
        if (links_[*index].count <= no_count) continue;
        Link& part = parts.emplace_back(links_[*index]);
        part.count = std::min(part.count, vehicles);
        vehicles -= part.count;
        change(*index, -part.count);
    }
    return parts;
}

void Roster::remove(const Duty& duty) {
    std::vector<Link> after = take(out_of_[cell(duty.head, duty.end)], duty.vehicles);
    auto next = after.begin();
    for (Link& before : take(into_[cell(duty.tail, duty.start)], duty.vehicles)) {
        while (before.count > 0 && next != after.end()) {
            const double count = std::min(before.count, next->count);
            if (count > no_count) add({before.from, next->to, before.since, next->until, count});
            before.count -= count;
            if ((next->count -= count) <= 0) ++next;
        }
    }
    old_left_ = left_;
    steps_ += 300;
}

void Roster::count_idle(const LegOption& leg, std::span<double> idle) {
    const auto rises = idle_rises_.begin() + leg.path * horizon_;
    double vehicles = std::accumulate(rises, rises + leg.earliest, 0.0);
    for (Period start = leg.earliest; start <= leg.latest; ++start)
        idle[start - leg.earliest] = std::max(0.0, vehicles += rises[start]);
    steps_ += 2 * leg.latest;
}

double Roster::cost_of_drawing(int place, Period time, double vehicles) const {
    double cost = 0;
    for (std::size_t index = 0; index < fleet_.pools.size(); ++index) {
        const Pool& pool = fleet_.pools[index];
        const double count = pool.earliest[place] <= time ? std::clamp(left_[index], 0.0, vehicles) : 0;
        cost += count * pool.fixed_cost;
        vehicles -= count;
    }
    return cost + vehicles * shortage_cost_;
}

std::pair<double, double> Roster::insert(const Duty& duty) {
    const auto link_at = [&](int index) -> Link& { return index >= 0 ? links_[index] : new_links_[~index]; };
    const auto consider = [&](int index) {
        const Link& link = link_at(index);
        if (link.since > duty.start || link.until < duty.end || link.count <= no_count) return;
        if (first_start(link, duty.tail) > duty.start || last_end(link, duty.head) < duty.end) return;
        // Best fit: the shortest link first.
        fitting_.emplace_back(std::min(link.until, horizon_) - link.since, index);
    };
    fitting_.clear();
    for (const int index : gaps_) consider(index);
    for (int index = 0; index < std::ssize(new_links_); ++index) consider(~index);
    std::ranges::sort(fitting_);
    steps_ += 100 + 3 * std::ssize(gaps_) + 20 * std::ssize(fitting_);
    double need = duty.vehicles;
    const auto pass_through = [&](const Link& link, double count) {
        new_links_.push_back({link.from, duty.tail, link.since, duty.start, count});
        new_links_.push_back({duty.head, link.to, duty.end, link.until, count});
        need -= count;
    };
    for (auto fit = fitting_.begin(); fit != fitting_.end() && need > no_count; ++fit) {
        const Link link = link_at(fit->second);
        const double count = std::min(need, link.count);
        if (fit->second >= 0) taken_.emplace_back(fit->second, count);
        link_at(fit->second).count -= count;
        pass_through(link, count);
    }
    if (need <= no_count) return {0, 0};
    const std::pair drawn(need, cost_of_drawing(duty.tail, duty.start, need));
    for (int pool = 0; need > no_count; ++pool) {
        if (left_[pool] <= 0 ||
            (pool < std::ssize(fleet_.pools) && fleet_.pools[pool].earliest[duty.tail] > duty.start))
            continue;
        const double count = std::min(need, left_[pool]);
        left_[pool] -= count;
        pass_through({~pool, rest, -1 - pool, never, count}, count);
    }
    return drawn;
}

void Roster::commit() {
    if (new_links_.empty()) return;
    for (const auto& [index, vehicles] : taken_) count(links_[index], -vehicles);
    for (const Link& link : new_links_) {
        if (link.count > no_count) add(link);
    }
    std::erase_if(gaps_, [&](int index) { return !(links_[index].listed = links_[index].count > no_count); });
    steps_ += 2 * std::ssize(gaps_);
    taken_.clear();
    new_links_.clear();
    old_left_ = left_;
}

void Roster::undo() {
    for (const auto& [index, vehicles] : taken_) links_[index].count += vehicles;
    taken_.clear();
    new_links_.clear();
    left_ = old_left_;
}

}  // namespace muster::annealing
