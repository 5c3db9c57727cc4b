#include "muster/lp/legs/realization.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/network/tolerances.hpp"
#include "muster/plan/checker.hpp"

namespace muster::legs {
namespace {

/// A convoy that has time to spare spends it before the leg, since it cannot wait at a junction.
Period start_of(const Leg& leg, const Itinerary& itinerary) {
    return itinerary.times[leg.timing.then] - leg.timing.lag;
}

class ScheduleWriter {
public:
    ScheduleWriter(const LegModel& model, const Itinerary& itinerary, const Flows& flows)
        : model_(model),
          network_(model.network),
          problem_(model.problem()),
          itinerary_(itinerary),
          flows_(flows),
          times_(itinerary.times) {
        for (int carriage = 0; carriage < std::ssize(flows.vehicles); ++carriage) {
            if (flows.vehicles[carriage] > 0)
                vehicles_[model.carriages[carriage].leg][model.carriages[carriage].asset] = flows.vehicles[carriage];
        }
        for (const auto& [column, value] : flows.support) {
            if (column < model.first_leg_column() || column >= model.first_handover()) continue;
            const LegColumn& role = model.leg_column(column);
            if (role.shares == nullptr) continue;
            for (const Share& share : *role.shares)
                shares_[role.leg][{share.item, share.vehicle_class}] += value * share.part;
        }
    }

    Schedule write() {
        for (const ComponentId convoy : itinerary_.routes.ids()) {
            schedule_.journeys.push_back({problem_.components[convoy].id, {}});
            for (const LegId leg : itinerary_.routes[convoy]) add_leg(leg);
        }
        for (const auto& [column, value] : flows_.support) {
            if (column >= model_.first_handover() && column < model_.first_loan())
                add_handover(model_.handover(column), value);
        }
        return std::move(schedule_);
    }

private:
    [[nodiscard]] double tidy(double amount) const {
        const double whole = std::round(amount);
        return std::abs(amount - whole) <= (problem_.variant.whole_vehicles ? integer_tolerance : zero_tolerance)
                   ? whole
                   : amount;
    }

    std::vector<Load> loads_on(LegId id) {
        const std::vector<Item>& items = problem_.components[network_.convoy_of(network_.legs[id])].items;
        std::map<AssetId, double>& vehicles = vehicles_[id];
        std::vector<Load> loads;
        for (const auto& [place, part] : shares_[id]) {
            const std::vector<AssetId>& assets = (*model_.classes[id])[place.second].assets;
            double total = 0;
            for (const AssetId asset : assets) total += vehicles[asset];
            for (const AssetId asset : assets) {
                const double portion =
                    total > 0 ? vehicles[asset] / total : static_cast<double>(asset == assets.front());
                const Item& item = items[place.first];
                if (portion > 0)
                    loads.push_back({item.name, problem_.assets[asset].id, tidy(item.quantity * part * portion)});
            }
        }
        return loads;
    }

    void add_leg(LegId id) {
        const Leg& leg = network_.legs[id];
        Journey& journey = schedule_.journeys.back();
        const std::vector<Load> loads = loads_on(id);
        Period time = times_[leg.timing.first] = start_of(leg, itinerary_);
        for (const Stride& stride : leg.strides) {
            const std::string& arc = problem_.arcs[stride.arc].id;
            journey.moves.push_back({arc, time, time + stride.time, loads});
            for (const auto& [asset, count] : vehicles_[id]) {
                const Asset& pool = problem_.assets[asset];
                if (tidy(count) > 0)
                    schedule_.runs.push_back({pool.id, arc, time, time + stride.time, true, tidy(count),
                                              pool.shared ? "" : journey.component});
            }
            time += stride.time;
        }
    }

    /// The strides that empty vehicles run before they wait: up to the roomiest node on their way.
    [[nodiscard]] std::size_t strides_before_waiting(const Handover& handover) const {
        if (handover.timing.first == time_zero) return 0;
        const GroupId group = problem_.assets[handover.asset].group;
        double most = problem_.nodes[network_.stops[network_.stop_of[handover.timing.first]].node].capacity[group];
        std::size_t best = 0;
        for (std::size_t run = 0; run < handover.path->strides.size(); ++run) {
            const Node& node = problem_.nodes[problem_.arcs[handover.path->strides[run].arc].to];
            if (node.kind == NodeKind::junction || node.capacity[group] <= most) continue;
            most = node.capacity[group];
            best = run + 1;
        }
        return best;
    }

    void add_handover(const Handover& handover, double value) {
        const double count = tidy(value);
        if (count == 0) return;
        const std::string& asset = problem_.assets[handover.asset].id;
        Period time = times_[handover.timing.first];
        const Period wait = times_[handover.timing.then] - handover.path->time - time;
        if (handover.timing.first == time_zero) schedule_.draws.push_back({asset, wait, count});
        const std::size_t before_waiting = strides_before_waiting(handover);
        for (std::size_t run = 0; run < handover.path->strides.size(); ++run) {
            const Stride& stride = handover.path->strides[run];
            if (run == before_waiting) time += wait;
            schedule_.runs.push_back({asset, problem_.arcs[stride.arc].id, time, time + stride.time, false, count, ""});
            time += stride.time;
        }
    }

    const LegModel& model_;
    const LegNetwork& network_;
    const Problem& problem_;
    const Itinerary& itinerary_;
    const Flows& flows_;
    std::vector<Period> times_;
    std::map<LegId, std::map<AssetId, double>> vehicles_;
    std::map<LegId, std::map<std::pair<int, int>, double>> shares_;
    Schedule schedule_;
};

/// Sums the entries that differ in their count alone, and puts them in order of time.
template <class Entries, class Key>
void merge(Entries& entries, Key key) {
    std::ranges::stable_sort(entries, {}, key);
    Entries merged;
    for (auto& entry : entries) {
        if (!merged.empty() && key(merged.back()) == key(entry)) {
            merged.back().count += entry.count;
        } else {
            merged.push_back(std::move(entry));
        }
    }
    entries = std::move(merged);
}

}  // namespace

std::optional<Itinerary> schedule_flows(const Domain& domain, Routes routes, const Flows& flows) {
    const LegNetwork& network = domain.network();
    TemporalNetwork times = domain.times();
    const auto require = [&](const Timing& timing) {
        times.confirm(timing.first);
        times.confirm(timing.then);
        times.require(timing);
    };
    for (const std::vector<LegId>& route : routes) {
        for (const LegId id : route) {
            const Leg& leg = network.legs[id];
            require(leg.timing);
            if (id != route.front()) require({network.stops[leg.from].arrival, leg.timing.first, 0});
        }
    }
    for (const Reliance& handover : flows.handovers) require(handover.timing);
    for (const auto& [meeting, stake] : flows.meetings)
        std::ranges::for_each(starting_together(network, meeting), require);
    if (!times.consistent()) return std::nullopt;
    Itinerary itinerary{std::move(routes), {}};
    for (Event event = 0; event < times.events(); ++event) itinerary.times.push_back(times.earliest(event));
    return itinerary;
}

Timetable timetable_of(const LegNetwork& network, const Itinerary& itinerary) {
    Timetable timetable;
    for (const std::vector<LegId>& route : itinerary.routes) {
        std::vector<Step>& steps = timetable.emplace_back();
        for (const LegId leg : route) {
            Period time = start_of(network.legs[leg], itinerary);
            for (const Stride& stride : network.legs[leg].strides) {
                steps.push_back({stride.arc, time, stride.time});
                time += stride.time;
            }
        }
    }
    return timetable;
}

std::optional<Solution> realize(const LegModel& model, const Itinerary& itinerary, const Flows& flows,
                                std::string source, Work& work) {
    Schedule schedule = ScheduleWriter(model, itinerary, flows).write();
    merge(schedule.draws, [](const Draw& draw) { return std::tie(draw.time, draw.asset); });
    merge(schedule.runs,
          [](const Run& run) { return std::tie(run.depart, run.arrive, run.arc, run.asset, run.loaded, run.convoy); });
    work.ticks += 20 + 2 * std::ssize(schedule.runs);
    const Verdict verdict = check(model.problem(), schedule);
    if (!verdict.passed()) return std::nullopt;
    return Solution{verdict.cost.total(), std::move(source), std::move(schedule)};
}

}  // namespace muster::legs
