#include "muster/heuristics/annealing/decoder.hpp"

#include <algorithm>
#include <array>
#include <limits>

namespace muster::annealing {
namespace {

/// Fewer vehicles than this are rounding errors.
constexpr double negligible = 1e-9;
/// A job that gets none of its vehicles counts as late by this part of the horizon.
constexpr double lateness_of_no_vehicles = 0.2;
/// By a job's `reach`: what a period of running empty weighs against one of standing idle, in quarters.
constexpr std::array<Period, 8> detour_weights{16, 16, 10, 6, 4, 2, 32, 120};

template <class State>
auto* run_to_join(State& state, int path, int fleet, Period start) {
    const auto run = std::ranges::find_if(
        state.runs, [&](const auto& one) { return one.start == start && one.path == path && one.fleet == fleet; });
    return run != state.runs.end() ? &*run : nullptr;
}

}  // namespace

Decoder::State Decoder::first_state() const {
    State state{{},
                std::vector<std::vector<Idle>>(catalog_.fleets.size()),
                std::vector<double>(catalog_.problem().assets.size()),
                std::vector<double>(catalog_.fleets.size()),
                {}};
    for (const Fleet& fleet : catalog_.fleets) {
        for (const Pool& pool : fleet.pools) state.left[pool.index] = pool.count;
    }
    return state;
}

Decoder::Positions Decoder::first_positions() const {
    Positions positions;
    for (const legs::Convoy& convoy : catalog_.network().convoys) positions.push_back({convoy.origin});
    return positions;
}

Period Decoder::add(const Job& job, State& state, Positions& positions) {
    const LegOption& leg = catalog_.legs[job.leg];
    Period start = soonest_start(job, leg, positions);
    for (std::size_t k = 0; k < leg.costs.size(); ++k) {
        const double need = need_of(job, k, start, state);
        const Period notice = leg.notice(k, need);
        start = wait_for_vehicles(state, leg.set->fleets[k], leg.tail, start - notice, need) + notice;
    }
    run(job, start, state, positions);
    return start;
}

Period Decoder::add(Job& job, const Ceiling& ceiling, State& state, Positions& positions) {
    if (!fit(job, soonest_start(job, catalog_.legs[job.leg], positions), ceiling, state))
        return job.start = add(job, state, positions);
    run(job, job.start, state, positions);
    return job.start;
}

bool Decoder::fit(Job& job, Period start, const Ceiling& ceiling, const State& state) {
    const LegOption& leg = catalog_.legs[job.leg];
    const std::vector<int>& fleets = leg.set->fleets;
    at_hand_.resize(fleets.size());
    for (Period next = never; start <= leg.latest; start = std::exchange(next, never)) {
        int shortages = 0;
        std::size_t scarce = 0;
        for (std::size_t k = 0; k < fleets.size(); ++k) {
            const double need = need_of(job, k, start, state);
            const Period notice = leg.notice(k, need);
            Period more = never;
            at_hand_[k] =
                std::min({leg.room[k], leg.most_at_notice(k, notice),
                          at_hand(state, fleets[k], leg.tail, start - notice, ceiling.vehicles[fleets[k]], more)});
            next = std::min(next, more + notice);
            if (need <= at_hand_[k] + negligible) continue;
            ++shortages;
            scarce = k;
        }
        if (shortages == 0 || (shortages == 1 && ceiling.reloads && reload(job, scarce))) {
            job.start = start;
            return true;
        }
    }
    return false;
}

/// The vehicles that can be at a place by `start`. Lowers `next` to the period in which more can.
double Decoder::at_hand(const State& state, int fleet_index, int place, Period start, double ceiling, Period& next) {
    const Fleet& fleet = catalog_.fleets[fleet_index];
    const auto in_time = [&](Period time, double count) {
        next = std::min(next, time > start ? time : never);
        return time > start ? 0 : count;
    };
    double vehicles = 0;
    for (const Pool& pool : fleet.pools) vehicles += in_time(pool.earliest[place], state.left[pool.index]);
    vehicles = std::max(0.0, std::min(ceiling - state.drawn[fleet_index], vehicles));
    const Period* times = fleet.empty_runs.times_to(place);
    for (const Idle& idle : state.idle[fleet_index]) vehicles += in_time(idle.since + times[idle.place], idle.count);
    steps_ += 15 + 2 * std::ssize(state.idle[fleet_index]);
    return vehicles;
}

/// With two fleets the loadings lie on one line. Goes along it until the job needs no more of the scarce one than is at
/// hand. False, with no change, if the other cannot make up for that.
bool Decoder::reload(Job& job, std::size_t scarce) const {
    const LoadingSet& set = *catalog_.legs[job.leg].set;
    if (set.fleets.size() != 2) return false;
    const int last = static_cast<int>(set.loadings.size()) - 1;
    const int step = scarce == 0 ? -1 : 1;
    int fitting = job.one;
    while (set.loadings[fitting].vehicles[scarce] > at_hand_[scarce]) {
        fitting += step;
        if (fitting < 0 || fitting > last) return false;
    }
    Job changed{job.leg, job.start, static_cast<std::uint8_t>(fitting), static_cast<std::uint8_t>(fitting), job.reach};
    if (const int beyond = fitting - step;
        !catalog_.problem().variant.whole_vehicles && beyond >= 0 && beyond <= last) {
        changed.one = static_cast<std::uint8_t>(std::min(fitting, beyond));
        changed.other = static_cast<std::uint8_t>(changed.one + 1);
        const double first = set.loadings[changed.one].vehicles[scarce];
        changed.mix =
            std::clamp((at_hand_[scarce] - first) / (set.loadings[changed.other].vehicles[scarce] - first), 0.0, 1.0);
    }
    if (changed.vehicles(set, 1 - scarce) > at_hand_[1 - scarce] + negligible) return false;
    job = changed;
    return true;
}

void Decoder::run(const Job& job, Period start, State& state, Positions& positions) {
    const LegOption& leg = catalog_.legs[job.leg];
    if (positions[leg.convoy].stop != leg.from) state.score.cost = infinity;
    for (std::size_t k = 0; k < leg.costs.size(); ++k) {
        const double need = need_of(job, k, start, state);
        if (merges_loads(catalog_, catalog_.fleets[leg.set->fleets[k]])) share(job, k, start, need, state);
        if (need <= negligible) continue;
        state.score.cost += need * leg.costs[k];
        state.score.usage += need * leg.time * catalog_.fleets[leg.set->fleets[k]].worth;
        take_vehicles(state, job, k, start, need);
    }
    positions[leg.convoy] = {leg.to, start + leg.time};
    state.score.violation += std::max(0, start - leg.latest);
    for (const auto& [other, lag, after_other] : catalog_.lags[leg.convoy]) {
        if (!leg.last || after_other || positions[other].stop != catalog_.network().convoys[other].destination)
            continue;
        state.score.violation += std::max(0, start + leg.time + lag - positions[other].since);
    }
    steps_ += steps_per_job + 3 * std::ssize(catalog_.lags[leg.convoy]);
}

Period Decoder::soonest_start(const Job& job, const LegOption& leg, const Positions& positions) const {
    Period start = std::max({job.start, leg.earliest, positions[leg.convoy].since});
    for (const auto& [other, lag, after_other] : catalog_.lags[leg.convoy]) {
        if (leg.last && after_other && positions[other].stop == catalog_.network().convoys[other].destination) {
            start = std::max(start, positions[other].since + lag - leg.time);
        }
    }
    return std::min(start, never / 2);
}

inline double Decoder::need_of(const Job& job, std::size_t k, Period start, const State& state) const {
    const LegOption& leg = catalog_.legs[job.leg];
    const SharedRun* run =
        catalog_.fleets[leg.set->fleets[k]].shared ? run_to_join(state, leg.path, leg.set->fleets[k], start) : nullptr;
    if (run == nullptr) return job.vehicles(*leg.set, k);
    Usage load = job.load(*leg.set, k);
    for (int d = 0; d < dimensions; ++d) load[d] += run->load[d];
    return std::max(0.0, vehicles_together(catalog_, load, run->vehicles + job.vehicles(*leg.set, k)) - run->vehicles);
}

void Decoder::share(const Job& job, std::size_t k, Period start, double added, State& state) const {
    const LegOption& leg = catalog_.legs[job.leg];
    std::erase_if(state.runs, [&](const SharedRun& run) { return run.start < start; });
    SharedRun* run = run_to_join(state, leg.path, leg.set->fleets[k], start);
    if (run == nullptr) run = &state.runs.emplace_back(SharedRun{leg.path, leg.set->fleets[k], start, 0, {}});
    const Usage load = job.load(*leg.set, k);
    for (int d = 0; d < dimensions; ++d) run->load[d] += load[d];
    run->vehicles += added;
}

/// The first period from `start` on in which enough vehicles can be at the place; `start` if there never are.
Period Decoder::wait_for_vehicles(const State& state, int fleet_index, int place, Period start, double need) {
    const Fleet& fleet = catalog_.fleets[fleet_index];
    supply_.clear();
    const auto enough_with = [&](Period time, double count) {
        if (time <= start) need -= count;
        if (time > start && time < never && count > 0) supply_.emplace_back(time, count);
        return need <= negligible;
    };
    for (const Pool& pool : fleet.pools) {
        if (enough_with(pool.earliest[place], state.left[pool.index])) return start;
    }
    const Period* times = fleet.empty_runs.times_to(place);
    steps_ += 10 + 3 * std::ssize(state.idle[fleet_index]);
    for (const Idle& idle : state.idle[fleet_index]) {
        if (enough_with(idle.since + times[idle.place], idle.count)) return start;
    }
    std::ranges::sort(supply_);
    steps_ += 10 * std::ssize(supply_);
    for (const auto& [time, count] : supply_) {
        need -= count;
        if (need <= negligible) return time;
    }
    return start;
}

void Decoder::take_vehicles(State& state, const Job& job, std::size_t k, Period departure, double need) {
    const LegOption& leg = catalog_.legs[job.leg];
    const int fleet_index = leg.set->fleets[k];
    const Period start = departure - leg.notice(k, need);
    const Fleet& fleet = catalog_.fleets[fleet_index];
    std::vector<Idle>& idle = state.idle[fleet_index];
    const Period* times = fleet.empty_runs.times_to(leg.tail);
    const std::int64_t weight = detour_weights[job.reach % detour_weights.size()];
    Idle unloaded{leg.head, departure + leg.time, need};
    const auto draw = [&](double most_cost) {
        for (const Pool& pool : fleet.pools) {
            const double count = std::min(need, state.left[pool.index]);
            if (count <= 0 || pool.fixed_cost >= most_cost || pool.earliest[leg.tail] > start) continue;
            const double cost = catalog_.draw_cost(pool, leg.tail, start);
            if (cost >= most_cost) continue;
            state.left[pool.index] -= count;
            state.drawn[fleet_index] += count;
            state.score.cost += count * cost;
            need -= count;
        }
    };
    while (need > negligible) {
        // The waste and the position in one number, so that the loop has no branch.
        constexpr std::int64_t none = std::numeric_limits<std::int64_t>::max(), positions = 1 << 24;
        std::int64_t best = none;
        for (std::int64_t index = 0; index < std::ssize(idle); ++index) {
            const std::int64_t time = times[idle[index].place];
            const std::int64_t spare = start - idle[index].since;
            best = std::min(best, time <= spare ? (weight * time + 4 * spare) * positions + index : none);
        }
        steps_ += 12 + std::ssize(idle);
        if (best == none) break;
        Idle& nearest = idle[best % positions];
        const double cost = fleet.empty_runs.cheapest(nearest.place, leg.tail, start - nearest.since).cost;
        if (cost > fleet.pools.front().fixed_cost) draw(cost);
        const double count = std::min(need, nearest.count);
        state.score.cost += count * cost;
        need -= count;
        nearest.count -= count;
        if (nearest.count > negligible) continue;
        nearest = idle.back();
        idle.pop_back();
    }
    if (need > negligible) draw(infinity);
    if (need > negligible) {
        state.score.violation += 1 + lateness_of_no_vehicles * catalog_.problem().horizon * need / unloaded.count;
        state.score.cost += need * fleet.worth;
        unloaded.count -= need;
        if (unloaded.count <= negligible) return;
    }
    // A long list is worth keeping short.
    constexpr std::size_t long_list = 100;
    const auto same = idle.size() < long_list ? idle.end() : std::ranges::find_if(idle, [&](const Idle& one) {
        return one.since == unloaded.since && one.place == unloaded.place;
    });
    if (same == idle.end()) {
        idle.push_back(unloaded);
    } else {
        same->count += unloaded.count;
    }
}

}  // namespace muster::annealing
