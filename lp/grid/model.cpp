#include "muster/lp/grid/model.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "muster/lp/grid/fleets.hpp"
#include "muster/lp/grid/stretches.hpp"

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
          kind_of_(add_kinds(model, base.network)),
          by_arc_(modes_by_arc(base.network, GridTuning{base.techniques.tuner})) {}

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
            const std::vector<int>& hops = hops_of(stretch);
            journey.moves.push_back({station(stretch.from, stretch.mode), station(stretch.to, stretch.mode),
                                     stretch.time, 0, 0, &loading_on(convoy, hops, stretch.pooling), &hops});
        }
        model_.ticks += 1 + 2 * std::ssize(journey.moves);
    }

private:
    const std::vector<int>& hops_of(const Stretch& stretch) {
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
            const auto [known, fresh] = hops_.try_emplace(hop, model_.hops.size());
            if (fresh) model_.hops.push_back(std::move(hop));
            hops.push_back(known->second);
        }
        const std::vector<int>*& stored = hop_lists_[hops];
        if (stored == nullptr) stored = &model_.hop_store.emplace_back(std::move(hops));
        return *stored;
    }

    const Loading& loading_on(ComponentId convoy, const std::vector<int>& hops, legs::Pooling pooling) {
        std::vector<const Kind*> kinds;
        kinds.reserve(hops.size());
        for (const int hop : hops) kinds.push_back(&model_.kinds[model_.hops[hop].kind]);
        const Loading*& stored = loadings_[{kinds, pooling}];
        if (stored != nullptr) return *stored;
        std::vector<double> counts(kinds.size());
        for (std::size_t slot = 0; slot < kinds.size(); ++slot) {
            for (const AssetId asset : kind_of_.ids()) {
                if (&model_.kinds[kind_of_[asset]] == kinds[slot])
                    counts[slot] += network_.problem().assets[asset].count;
            }
        }
        stored = &model_.loading_store.emplace_back(
            loading_of(base_, convoy, kinds, counts, pooling, stop_token_, model_.ticks));
        return *stored;
    }

    Model& model_;
    const legs::LegBase& base_;
    const legs::LegNetwork& network_;
    const StopToken& stop_token_;
    Table<AssetId, int> kind_of_;
    std::set<Mode> by_arc_;
    std::map<Hop, int> hops_;
    std::map<std::vector<int>, const std::vector<int>*> hop_lists_;
    std::map<std::pair<std::vector<const Kind*>, legs::Pooling>, const Loading*> loadings_;  ///< Of one convoy.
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
