#include "muster/lp/grid/dive.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace muster::grid {

Dive::Dive(GridBound grid, const Table<AssetId, double>& allowed, double noise, std::uint64_t seed)
    : grid_(std::move(grid)),
      tuning_{grid_.base()->techniques.tuner},
      noise_(noise),
      random_(seed),
      trips_(grid_.region().journeys.size()) {
    const Model& model = grid_.model();
    std::vector<Decision> limits;
    for (int fleet = 0; fleet < std::ssize(model.fleets); ++fleet) {
        for (int index = 0; index < std::ssize(model.fleets[fleet].pools); ++index) {
            const Pool& pool = model.fleets[fleet].pools[index];
            if (allowed[pool.asset] < 1 && pool.count < infinity)
                limits.push_back(Rule{Rule::draw, false, fleet, index, allowed[pool.asset] * pool.count}.encode(model));
        }
    }
    if (limits.empty()) return;
    grid_.restrict_to(limits);
    rounds_left_ = tuning_.first_rounds;
}

std::int64_t Dive::advance(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel) {
    std::int64_t spent = 0;
    while (spent < ticks && !finished_ && !stop_token.requested()) {
        if (rounds_left_ == 0) {
            spent += fix_some();
        } else {
            spent += grid_.finish_round(ticks - spent, stop_token, in_parallel);
            rounds_left_ -= grid_.between_rounds() ? 1 : 0;
        }
    }
    return spent;
}

Period Dive::arrival(int convoy) const {
    const auto [move, start] = trips_[convoy].back();
    return start + grid_.model().journeys[convoy].moves[move].time;
}

/// What its precedences with fixed convoys leave.
PeriodRange Dive::arrivals_of(int convoy) const {
    PeriodRange range{0, grid_.model().periods};
    for (const Precedence& order : grid_.base()->network.problem().precedence) {
        const Period most = order.max_lag.value_or(grid_.model().periods);
        if (order.then.index == convoy && !trips_[order.first.index].empty()) {
            const Period other = arrival(order.first.index);
            range = {std::max(range.first, other + order.min_lag), std::min(range.last, other + most)};
        } else if (order.first.index == convoy && !trips_[order.then.index].empty()) {
            const Period other = arrival(order.then.index);
            range = {std::max(range.first, other - most), std::min(range.last, other - order.min_lag)};
        }
    }
    return range;
}

/// The trip whose least flow is the largest. Its other flows break ties, and one that arrives out of range is a last
/// resort.
Dive::Trip Dive::heaviest_trip(int convoy, PeriodRange arrivals, std::int64_t& ticks) const {
    constexpr double tie_share = 1e-3, crumb = 1e-4, out_of_range = 1e-6;
    struct Label {
        TimedMove step;
        Period end = 0;
        double weight = 1;
        int before = -1;
    };
    const Journey& journey = grid_.region().journeys[convoy];
    std::vector<Label> labels(1);
    // By station: ever later and ever heavier labels.
    std::vector<std::map<Period, int>> fronts(journey.stations.size());
    fronts.front()[0] = 0;
    const auto heaviest_by = [&](int station, Period time) {
        const auto after = fronts[station].upper_bound(time);
        return after == fronts[station].begin() ? -1 : std::prev(after)->second;
    };
    const auto flows = grid_.program()->flows(convoy);
    ticks += 1 + std::ssize(flows) / 8;
    for (const auto& [timed, flow] : flows) {
        const auto [start, index] = timed;
        const Move& move = journey.moves[index];
        const int before = heaviest_by(move.from, start);
        if (before < 0 || move.closed_in(start)) continue;
        const Period end = start + move.time;
        double weight = std::lerp(std::min(labels[before].weight, flow + crumb), flow, tie_share);
        if (move.to == journey.destination && (end < arrivals.first || end > arrivals.last)) weight *= out_of_range;
        if (const int rival = heaviest_by(move.to, end); rival >= 0 && labels[rival].weight >= weight) continue;
        std::map<Period, int>& front = fronts[move.to];
        auto later = std::next(front.insert_or_assign(end, static_cast<int>(labels.size())).first);
        while (later != front.end() && labels[later->second].weight <= weight) later = front.erase(later);
        labels.push_back({{index, start}, end, weight, before});
    }
    Trip trip;
    const int last = heaviest_by(journey.destination, grid_.model().periods);
    for (int at = last; at > 0; at = labels[at].before) trip.moves.insert(trip.moves.begin(), labels[at].step);
    if (last > 0) trip.weight = labels[last].weight;
    return trip;
}

std::int64_t Dive::fix_some() {
    std::int64_t ticks = 1;
    std::vector<std::pair<double, int>> order;
    for (int convoy = 0; convoy < std::ssize(trips_); ++convoy) {
        if (!trips_[convoy].empty()) continue;
        const double weight = heaviest_trip(convoy, arrivals_of(convoy), ticks).weight;
        order.emplace_back(-weight * (1 + noise_ * random_.fraction()), convoy);
    }
    finished_ = order.empty();
    std::ranges::sort(order);
    const double count = std::max({1.0, tuning_.part * static_cast<double>(order.size()),
                                   tuning_.least_part * static_cast<double>(trips_.size())});
    order.resize(std::min(order.size(), static_cast<std::size_t>(count)));
    std::vector<std::pair<int, std::span<const TimedMove>>> fixed;
    for (const auto& [weight, convoy] : order) {
        trips_[convoy] = heaviest_trip(convoy, arrivals_of(convoy), ticks).moves;
        finished_ |= trips_[convoy].empty();
        fixed.emplace_back(convoy, trips_[convoy]);
    }
    if (finished_) return ticks;
    grid_.fix(fixed, tuning_.steps);
    rounds_left_ = tuning_.rounds;
    return ticks + static_cast<std::int64_t>(grid_.region().moves()) / 50;
}

void Dive::add_vehicles(int convoy, std::vector<Sketch::Vehicles>& vehicles) const {
    const Model& model = grid_.model();
    const Program& program = *grid_.program();
    const std::vector<Program::MoveStrip> strips = program.move_strips(convoy);
    for (const auto [index, start] : trips_[convoy]) {
        const Move& move = model.journeys[convoy].moves[index];
        std::map<std::pair<int, int>, double> loads;  // By slot and row.
        double flow = 0;
        for (const Program::MoveStrip& chosen : strips) {
            if (chosen.choice->move != index) continue;
            const double part = program.lp().total(chosen.strip);
            flow += part;
            for (const Need& need : needs_of(move, *chosen.choice)) loads[{need.slot, need.row}] += part * need.amount;
        }
        std::vector<double> counts(move.hops->size());
        for (const auto& [where, load] : loads) {
            if (where.second >= 0 && flow > 0) counts[where.first] = std::max(counts[where.first], load / flow);
        }
        for (std::size_t slot = 0; slot < counts.size(); ++slot)
            vehicles.push_back(
                {start + move.time, model.kinds[model.hops[(*move.hops)[slot]].kind].leader, counts[slot]});
    }
}

std::optional<Sketch> Dive::sketch() const {
    Sketch sketch;
    for (int convoy = 0; convoy < std::ssize(trips_); ++convoy) {
        if (trips_[convoy].empty()) return std::nullopt;
        std::vector<Step>& steps = sketch.timetable.emplace_back();
        for (const auto [move, start] : trips_[convoy])
            append_steps(grid_.base()->network, grid_.model().journeys[convoy].moves[move], start, steps);
        add_vehicles(convoy, sketch.vehicles.emplace_back());
    }
    return sketch;
}

}  // namespace muster::grid
