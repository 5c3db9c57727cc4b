#include "muster/lp/grid/model.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <tuple>
#include <utility>

#include "muster/lp/grid/fleets.hpp"
#include "muster/lp/grid/stretches.hpp"
#include "muster/network/leg_timetable.hpp"

namespace muster::grid {
namespace {

/// The rounds in which precedences narrow the arrivals. Stopping sooner only leaves them wider.
constexpr int most_precedence_passes = 200;

class JourneyBuilder {
public:
    JourneyBuilder(Model& model, const legs::LegBase& base, const StopToken& stop_token)
        : model_(model),
          base_(base),
          network_(base.network),
          stop_token_(stop_token),
          tuning_{base.techniques.tuner},
          kind_of_(add_kinds(model, base.network)),
          by_arc_(modes_by_arc(base.network, tuning_)) {}

    void add(ComponentId convoy) {
        const legs::Convoy& stops = network_.convoys[convoy];
        Journey& journey = model_.journeys.emplace_back();
        journey.stations.resize(stops.stops());
        journey.destination = stops.stops() - 1;
        loadings_.clear();
        // Between stops a convoy keeps its mode.
        std::map<std::pair<NodeId, std::optional<Mode>>, int> stations;
        for (int position = 0; position < stops.stops(); ++position)
            stations[{network_.stops[stops.stop(position)].node, std::nullopt}] = position;
        const auto station = [&](NodeId node, Mode mode) {
            const bool stop = network_.transport->is_stop(convoy, node);
            const auto known = stations.try_emplace({node, stop ? std::nullopt : std::optional(mode)}, stations.size());
            journey.stations.resize(stations.size());
            return known.first->second;
        };
        for (const Stretch& stretch : stretches_of(network_, convoy, by_arc_)) {
            add_moves(convoy, stretch,
                      {.from = station(stretch.from, stretch.mode),
                       .to = station(stretch.to, stretch.mode),
                       .time = stretch.time,
                       .leg = stretch.leg,
                       .arc = stretch.first_arc,
                       .closures = closures_of(convoy, stretch)});
        }
        journey.nodes.resize(stations.size());
        for (const auto& [place, index] : stations) journey.nodes[index] = place.first;
        model_.ticks += 1 + 2 * std::ssize(journey.moves);
    }

private:
    /// With closures, the leg that stands for a walk may have to arrive sooner than the walk did. That is no harm,
    /// unless it ends a trip whose arrival has a lower limit.
    [[nodiscard]] const Closures* closures_of(ComponentId convoy, const Stretch& stretch) const {
        const Problem& problem = network_.problem();
        const bool one_arc = stretch.leg == legs::LegId();
        const Closures& closures =
            one_arc ? network_.transport->closures[stretch.first_arc] : network_.legs[stretch.leg].binding_closures();
        if (!closures.any()) return nullptr;
        const auto names_it = [&](const Precedence& order) { return order.first == convoy || order.then == convoy; };
        const Component& component = problem.components[convoy];
        const bool may_come_too_soon =
            !one_arc && stretch.to == component.destination &&
            (component.earliest_arrival > 0 || std::ranges::any_of(problem.precedence, names_it));
        return may_come_too_soon ? nullptr : &closures;
    }

    /// In a single move, the load could ride on a large ship while the link asks only for a small one. So on a shared
    /// arc, each set of kinds that the convoy may use is a move of its own.
    void add_moves(ComponentId convoy, const Stretch& stretch, Move move) {
        const std::vector<int> all = hops_of(stretch);
        const bool by_set = stretch.pooling == legs::Pooling::whole_leg && network_.problem().variant.whole_vehicles &&
                            std::ssize(all) <= tuning_.most_kinds;
        const auto add_move = [&](const std::vector<int>& hops) {
            const std::vector<int>*& stored = hop_lists_[hops];
            if (stored == nullptr) stored = &model_.hop_store.emplace_back(hops);
            move.hops = stored;
            move.loading = &loading_on(convoy, hops, stretch.pooling, by_set);
            model_.journeys.back().moves.push_back(move);
        };
        if (!by_set) return add_move(all);
        for (unsigned set = 1; set < 1U << all.size(); ++set) {
            std::vector<int> hops;
            for (std::size_t k = 0; k < all.size(); ++k) {
                if ((set >> k & 1U) != 0) hops.push_back(all[k]);
            }
            if (take_everything(convoy, hops)) add_move(hops);
        }
    }

    [[nodiscard]] bool take_everything(ComponentId convoy, const std::vector<int>& hops) const {
        return std::ranges::all_of(network_.transport->stowage[convoy], [&](const Table<AssetId, Stowage>& item) {
            return std::ranges::any_of(
                hops, [&](int hop) { return item[model_.kinds[model_.hops[hop].kind].leader].allowed; });
        });
    }

    std::vector<int> hops_of(const Stretch& stretch) {
        std::vector<int> hops;
        for (const legs::Carrier& carrier : stretch.carriers) {
            Kind& kind = model_.kinds[kind_of_[carrier.asset]];
            if (kind.leader != carrier.asset) continue;
            Hop hop{kind_of_[carrier.asset],
                    place_of(kind, stretch.from),
                    place_of(kind, stretch.to),
                    stretch.time,
                    stretch.pooling == legs::Pooling::whole_leg ? stretch.first_arc.index : -1,
                    {}};
            for (const int fleet : kind.fleets)
                hop.costs.push_back(
                    std::ranges::find(stretch.carriers, model_.fleets[fleet].asset, &legs::Carrier::asset)->cost);
            hop.service =
                services_.try_emplace({hop.kind, hop.from, hop.to}, static_cast<int>(services_.size())).first->second;
            model_.services.resize(services_.size());
            Service& service = model_.services[hop.service];
            service.whole = service.whole && network_.problem().variant.whole_vehicles &&
                            stretch.pooling != legs::Pooling::anywhere;
            const auto [known, fresh] = hops_.try_emplace(hop, model_.hops.size());
            if (fresh) {
                service.hops.push_back(known->second);
                model_.hops.push_back(std::move(hop));
            }
            hops.push_back(known->second);
        }
        return hops;
    }

    const Loading& loading_on(ComponentId convoy, const std::vector<int>& hops, legs::Pooling pooling, bool uses_all) {
        std::vector<const Kind*> kinds;
        kinds.reserve(hops.size());
        for (const int hop : hops) kinds.push_back(&model_.kinds[model_.hops[hop].kind]);
        const Loading*& stored = loadings_[{kinds, pooling, uses_all}];
        if (stored != nullptr) return *stored;
        std::vector<double> counts(kinds.size());
        for (std::size_t slot = 0; slot < kinds.size(); ++slot) {
            for (const AssetId asset : kind_of_.ids()) {
                if (&model_.kinds[kind_of_[asset]] == kinds[slot])
                    counts[slot] += network_.problem().assets[asset].count;
            }
        }
        stored = &model_.loading_store.emplace_back(
            loading_of(base_, convoy, kinds, counts, pooling, uses_all, stop_token_, model_.ticks));
        return *stored;
    }

    Model& model_;
    const legs::LegBase& base_;
    const legs::LegNetwork& network_;
    const StopToken& stop_token_;
    GridTuning tuning_;
    Table<AssetId, int> kind_of_;
    std::set<Mode> by_arc_;
    std::map<Hop, int> hops_;
    std::map<std::tuple<int, int, int>, int> services_;
    std::map<std::vector<int>, const std::vector<int>*> hop_lists_;
    std::map<std::tuple<std::vector<const Kind*>, legs::Pooling, bool>, const Loading*> loadings_;  ///< Of one convoy.
};

/// The first period in which each part of the loading has an option with vehicles.
Period first_with_vehicles(const Model& model, const Move& move) {
    Period first = 0;
    for (const std::vector<Option>& part : *move.loading) {
        Period soonest = model.periods;
        for (const Option& option : part) soonest = std::min(soonest, model.earliest(move, option));
        first = std::max(first, soonest);
    }
    return first;
}

/// Narrows a journey to the periods in which the convoy can be on its way, and drops the moves that have none. A slower
/// walk that a leg stands for is taken to start later, so that it arrives when it did.
void narrow(Model& model, Journey& journey, Period departure, Journey::Station& arrival) {
    std::vector<Journey::Station>& stations = journey.stations;
    std::ranges::fill(stations, Journey::Station{model.periods, -1});
    stations.front().first = departure;
    stations[journey.destination].last = arrival.last;
    for (Move& move : journey.moves) {
        if (move.to == journey.destination) move.first = std::max(move.first, arrival.first - move.time);
    }
    for (bool changed = true; std::exchange(changed, false);) {
        for (const Move& move : journey.moves) {
            const Period reached = std::max(move.first, stations[move.from].first) + move.time;
            const Period latest = stations[move.to].last - move.time;
            if (reached < stations[move.to].first) stations[move.to].first = reached, changed = true;
            if (latest >= move.first && latest > stations[move.from].last)
                stations[move.from].last = latest, changed = true;
        }
        model.ticks += std::ssize(journey.moves) / 200;
    }
    for (Move& move : journey.moves) {
        move.first = std::max(move.first, stations[move.from].first);
        move.last = stations[move.to].last - move.time;
    }
    std::erase_if(journey.moves, [](const Move& move) { return move.first > move.last; });
    arrival.first = stations[journey.destination].first;
}

void set_windows(Model& model, const Problem& problem) {
    Table<ComponentId, Journey::Station> arrivals;
    for (const ComponentId id : problem.components.ids()) {
        const Component& component = problem.components[id];
        Journey& journey = model.journeys[id.index];
        for (Move& move : journey.moves) move.first = first_with_vehicles(model, move);
        arrivals.push_back({component.earliest_arrival, std::min(component.latest_arrival, model.periods - 1)});
        narrow(model, journey, component.earliest_departure, arrivals.back());
    }
    bool changed = true;
    const auto keep_apart = [&](ComponentId first, ComponentId then, Period lag) {
        const Period soonest = std::min(arrivals[first].first + lag, model.periods);
        const Period latest = std::max(arrivals[then].last - lag, -1);
        if (soonest > arrivals[then].first) arrivals[then].first = soonest, changed = true;
        if (latest < arrivals[first].last) arrivals[first].last = latest, changed = true;
    };
    for (int pass = 0; pass < most_precedence_passes && std::exchange(changed, false); ++pass) {
        for (const Precedence& order : problem.precedence) {
            keep_apart(order.first, order.then, order.min_lag);
            if (order.max_lag) keep_apart(order.then, order.first, -*order.max_lag);
        }
    }
    for (const ComponentId id : problem.components.ids())
        narrow(model, model.journeys[id.index], problem.components[id].earliest_departure, arrivals[id]);
}

}  // namespace

bool needs_links(const legs::LegNetwork& network) {
    return network.problem().variant.whole_vehicles &&
           std::ranges::any_of(network.legs, [](const legs::Leg& leg) { return leg.pooling != legs::Pooling::none; });
}

void append_steps(const legs::LegNetwork& network, const Move& move, Period start, std::vector<Step>& steps) {
    if (move.leg == legs::LegId()) return steps.push_back({move.arc, start, move.time});
    std::ranges::copy(legs::steps_of(network, {move.leg, start}), std::back_inserter(steps));
}

Model::Model(const legs::LegBase& base, const StopToken& stop_token) {
    const Problem& problem = base.network.problem();
    for (const Component& component : problem.components)
        periods = std::max(periods, std::min(component.latest_arrival + 1, problem.horizon));
    JourneyBuilder builder(*this, base, stop_token);
    for (const ComponentId convoy : problem.components.ids()) {
        if (stop_token.requested()) return;
        builder.add(convoy);
    }
    add_empty_runs(*this, *base.network.transport, stop_token);
    if (!stop_token.requested()) set_windows(*this, problem);
}

Period Model::earliest(const Move& move, const Option& option) const {
    Period first = 0;
    for (const Need& need : option) {
        const Hop& hop = hops[(*move.hops)[need.slot]];
        first = std::max(first, kinds[hop.kind].earliest[hop.from]);
    }
    return first;
}

double Model::cells() const {
    double lines = 0;
    for (const Hop& hop : hops) lines += load_rows(hop);
    for (const Fleet& fleet : fleets) lines += static_cast<double>(fleet.runs.size() + kinds[fleet.kind].places.size());
    double longest = 0;
    for (const Journey& journey : journeys)
        longest = std::max(longest, static_cast<double>(journey.moves.size() + 2 * journey.stations.size()));
    return (lines + longest) * periods;
}

}  // namespace muster::grid
