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
    if (positions[leg.convoy].stop != leg.from) state.score.cost = infinity;
    Period start = soonest_start(job, leg, positions);
    for (std::size_t k = 0; k < leg.costs.size(); ++k) {
        start = wait_for_vehicles(state, leg.set->fleets[k], leg.tail, start, need_of(job, k, start, state));
    }
    for (std::size_t k = 0; k < leg.costs.size(); ++k) {
        const double need = need_of(job, k, start, state);
        if (merges_loads(catalog_, catalog_.fleets[leg.set->fleets[k]])) share(job, k, start, need, state);
        if (need <= negligible) continue;
        state.score.cost += need * leg.costs[k];
        take_vehicles(state, leg.set->fleets[k], job, start, need);
    }
    positions[leg.convoy] = {leg.to, start + leg.time};
    state.score.violation += std::max(0, start - leg.latest);
    for (const auto& [other, lag, after_other] : catalog_.lags[leg.convoy]) {
        if (!leg.last || after_other || positions[other].stop != catalog_.network().convoys[other].destination)
            continue;
        state.score.violation += std::max(0, start + leg.time + lag - positions[other].since);
    }
    steps_ += steps_per_job + 3 * std::ssize(catalog_.lags[leg.convoy]);
    return start;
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

double Decoder::need_of(const Job& job, std::size_t k, Period start, const State& state) const {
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

void Decoder::take_vehicles(State& state, int fleet_index, const Job& job, Period start, double need) {
    const LegOption& leg = catalog_.legs[job.leg];
    const Fleet& fleet = catalog_.fleets[fleet_index];
    std::vector<Idle>& idle = state.idle[fleet_index];
    const Period* times = fleet.empty_runs.times_to(leg.tail);
    const std::int64_t weight = detour_weights[job.reach % detour_weights.size()];
    Idle unloaded{leg.head, start + leg.time, need};
    const auto draw = [&](double most_cost) {
        for (const Pool& pool : fleet.pools) {
            const double count = std::min(need, state.left[pool.index]);
            if (count <= 0 || pool.fixed_cost >= most_cost || pool.earliest[leg.tail] > start) continue;
            const double cost = catalog_.draw_cost(pool, leg.tail, start);
            if (cost >= most_cost) continue;
            state.left[pool.index] -= count;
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
