#include "muster/lp/plans/realization.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "muster/lp/plans/parties.hpp"
#include "muster/lp/plans/plan_writer.hpp"
#include "muster/network/timed_paths.hpp"
#include "muster/network/travel_times.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::legs {
namespace {

Routes routes_of(const LegTimetable& timetable) {
    Routes routes(timetable.size());
    for (const ComponentId convoy : timetable.ids()) {
        for (const TimedLeg run : timetable[convoy]) routes[convoy].push_back(run.leg);
    }
    return routes;
}

/// Reads the loads, vehicles and handovers of an LP's solution into a PlanWriter.
class FlowReader {
public:
    FlowReader(const LegModel& model, const LegTimetable& timetable, const Flows& flows)
        : model_(model),
          network_(model.network),
          problem_(model.problem()),
          timetable_(timetable),
          flows_(flows),
          times_(event_times(network_, timetable)),
          writer_(network_) {
        for (int carriage = 0; carriage < std::ssize(flows.vehicles); ++carriage) {
            if (flows.vehicles[carriage] > 0)
                vehicles_[model.carriages[carriage].leg][model.carriages[carriage].asset] = flows.vehicles[carriage];
        }
        for (const auto& [column, value] : flows.support) {
            if (column < model.first_leg_column() || column >= model.first_handover()) continue;
            const LegColumn& role = model.leg_column(column);
            if (role.shares == nullptr || problem_.variant.whole_vehicles) continue;
            for (const Share& share : *role.shares)
                shares_[role.leg][{share.item, share.vehicle_class}] += value * share.part;
        }
    }

    WrittenPlan write(const std::string& source, Work& work) && {
        if (problem_.variant.whole_vehicles && !load_units(work)) return {};
        for (const std::vector<TimedLeg>& route : timetable_) {
            for (const TimedLeg run : route) add_run(run);
        }
        for (const auto& [column, value] : flows_.support) {
            if (column >= model_.first_handover() && column < model_.first_loan())
                add_handover(model_.handover(column), value);
        }
        add_rests();
        return std::move(writer_).finish(source, work);
    }

private:
    [[nodiscard]] double tidy(double amount) const {
        const double whole = std::round(amount);
        return std::abs(amount - whole) <= (problem_.variant.whole_vehicles ? tolerance::integer : tolerance::zero)
                   ? whole
                   : amount;
    }

    bool load_units(Work& work) {
        for (const Party& party : load_parties(model_, timetable_, flows_, work)) {
            if (!party.parts) return false;
            for (const Party::Part& part : *party.parts) add_part(party.legs, part);
        }
        return true;
    }

    void add_part(std::span<const LegId> legs, const Party::Part& part) {
        packing::Packing packing{{}, part.bins};
        auto units = part.units.begin();
        for (const LegId id : legs) {
            packing.convoys.push_back(network_.convoy_of(network_.legs[id]));
            for (int item = 0; item < std::ssize(problem_.components[packing.convoys.back()].items); ++item) {
                if (const double quantity = *units++; quantity > 0)
                    whole_loads_[id].push_back({item, part.asset, quantity});
            }
        }
        writer_.add_packing(part.asset, times_[network_.legs[legs.front()].timing.first], std::move(packing));
    }

    std::vector<LegLoad> loads_on(LegId id) {
        if (problem_.variant.whole_vehicles) return whole_loads_[id];
        const std::vector<Item>& items = problem_.components[network_.convoy_of(network_.legs[id])].items;
        std::map<AssetId, double>& vehicles = vehicles_[id];
        std::vector<LegLoad> loads;
        for (const auto& [place, part] : shares_[id]) {
            const std::vector<AssetId>& assets = (*model_.classes[id])[place.second].assets;
            double total = 0;
            for (const AssetId asset : assets) total += vehicles[asset];
            for (const AssetId asset : assets) {
                const double portion =
                    total > 0 ? vehicles[asset] / total : static_cast<double>(asset == assets.front());
                if (portion > 0)
                    loads.push_back({place.first, asset, tidy(items[place.first].quantity * part * portion)});
            }
        }
        return loads;
    }

    void add_run(TimedLeg run) {
        writer_.add_run(run, loads_on(run.leg));
        for (const auto& [asset, count] : vehicles_[run.leg]) {
            writer_.add_vehicles(run, asset, tidy(count));
            unloaded_[{network_.legs[run.leg].timing.then, asset}] = tidy(count);
        }
    }

    [[nodiscard]] NodeId node_of(Event event) const { return network_.stops[network_.stop_of[event]].node; }

    void add_handover(const Handover& handover, double value) {
        const double count = tidy(value);
        const auto [from, to, lag] = handover.timing;
        // A leg that is taken to less than the tolerance may still have a trace of vehicles.
        if (count == 0 || times_[from] == never || times_[to] == never) return;
        const Asset& pool = problem_.assets[handover.asset];
        const bool drawn = from == time_zero;
        writer_.add_spell({handover.asset, count, drawn ? pool.location : node_of(from), node_of(to),
                           drawn ? pool.ready : times_[from], times_[to], drawn, handover.path});
        if (!drawn) unloaded_[{from, handover.asset}] -= count;
    }

    void add_rests() {
        for (const auto& [where, count] : unloaded_) {
            if (count > tolerance::zero)
                writer_.add_spell({where.second, count, node_of(where.first), {}, times_[where.first]});
        }
    }

    const LegModel& model_;
    const LegNetwork& network_;
    const Problem& problem_;
    const LegTimetable& timetable_;
    const Flows& flows_;
    std::vector<Period> times_;
    std::map<LegId, std::map<AssetId, double>> vehicles_;
    std::map<LegId, std::map<std::pair<int, int>, double>> shares_;
    std::map<LegId, std::vector<LegLoad>> whole_loads_;
    std::map<std::pair<Event, AssetId>, double> unloaded_;  ///< And not yet handed over.
    PlanWriter writer_;
};

/// Puts events off until no leg starts while it is closed, and these handovers can wait for their arcs. Each step is
/// forced, so it finds the earliest such times, or makes `times` inconsistent.
void wait_for_closures(const LegNetwork& network, const Routes& routes, std::span<const Handover> handovers,
                       TemporalNetwork& times) {
    const Problem& problem = network.problem();
    for (bool changed = network.transport->has_closures; std::exchange(changed, false) && times.consistent();) {
        for (const std::vector<LegId>& route : routes) {
            for (const LegId id : route) {
                const auto [departure, arrival, time] = network.legs[id].timing;
                const Period start = network.legs[id].closures.next_open(times.earliest(arrival) - time);
                changed |= times.require({time_zero, arrival, start + time});
            }
        }
        for (const Handover& handover : handovers) {
            const auto [from, to, time] = handover.timing;
            if (!times.certain(from) || !times.certain(to)) continue;
            const Period ready = times.earliest(from) + time - handover.path->time;
            changed |= times.require({time_zero, to, arrival_by(problem, handover.path->strides, ready)});
        }
    }
}

LegTimetable timetable_at(const LegNetwork& network, const Routes& routes, const TemporalNetwork& times) {
    LegTimetable timetable(routes.size());
    for (const ComponentId convoy : routes.ids()) {
        for (const LegId leg : routes[convoy]) {
            const Timing& timing = network.legs[leg].timing;
            timetable[convoy].push_back({leg, times.earliest(timing.then) - timing.lag});
        }
    }
    return timetable;
}

/// Those of the flows' handovers that closures could hold up.
std::vector<Handover> closable_handovers(const LegModel& model, const Flows& flows) {
    std::vector<Handover> handovers;
    for (const auto& [column, value] : flows.support) {
        if (column >= model.first_handover() && column < model.first_loan() &&
            closures_of(model.problem(), model.handover(column).path->strides).any())
            handovers.push_back(model.handover(column));
    }
    return handovers;
}

}  // namespace

LegTimetable earliest_timetable(const LegNetwork& network, const Routes& routes, const TemporalNetwork& times) {
    if (!network.transport->has_closures) return timetable_at(network, routes, times);
    TemporalNetwork later = times;
    wait_for_closures(network, routes, {}, later);
    return timetable_at(network, routes, later.consistent() ? later : times);
}

std::optional<LegTimetable> schedule_flows(const Domain& domain, const Routes& routes, const Flows& flows,
                                           Period buffer, std::span<const Handover> on_paths) {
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
    wait_for_closures(network, routes, on_paths, times);
    if (!times.consistent()) return std::nullopt;
    for (Period more = 1; more <= buffer; ++more) {
        for (const auto& [timing, stake] : flows.handovers) {
            const Timing longer{timing.first, timing.then, timing.lag + more};
            if (times.fits(longer)) times.require(longer);
        }
    }
    wait_for_closures(network, routes, on_paths, times);
    return times.consistent() ? std::optional(timetable_at(network, routes, times)) : std::nullopt;
}

std::optional<Solution> realize(const LegModel& model, const LegTimetable& timetable, const Flows& flows,
                                const std::string& source, Work& work) {
    double least = 0;
    for (const auto& [column, value] : flows.support) least += model.program.cost[column] * value;
    least *= model.transport().cost_unit * (1 + tolerance::rounded_cost);
    std::optional<Solution> best;
    // Returns whether other times could give a better plan.
    const auto try_times = [&](const LegTimetable& times) {
        auto [plan, lacked_room] = FlowReader(model, times, flows).write(source, work);
        const bool detours = plan && plan->objective > least;
        if (plan && (!best || plan->objective < best->objective)) best = std::move(plan);
        if (lacked_room || detours) work.ticks += model.root.ticks();
        return lacked_room || detours;
    };
    if (!try_times(timetable)) return best;
    // Vehicles that come just in time count twice at their stop, and cannot take turns through narrow places.
    const Period most = PlanTuning{model.transport().tuner}.buffer;
    const std::vector<Handover> closable = closable_handovers(model, flows);
    for (Period buffer = closable.empty() ? 1 : 0; buffer <= most; buffer = std::max(1, 2 * buffer)) {
        const auto times = schedule_flows(model.root, routes_of(timetable), flows, buffer, closable);
        if (!times || !try_times(*times)) break;
    }
    return best;
}

}  // namespace muster::legs
