#include "muster/network/leg_finder.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "muster/network/encounters.hpp"
#include "muster/network/timed_paths.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::legs {
namespace {

using WaitingPlace = std::pair<NodeId, Mode>;

/// Where the loads of several convoys can be on the same vehicles. Rule 8 sums them on an arc and while they wait
/// aboard, and nowhere else: at a stop they are unloaded, and a junction is passed in no time.
struct MeetingPlaces {
    Table<ArcId, Pooling> arcs;
    std::map<WaitingPlace, int> waiters;  ///< How many convoys may wait there on shared vehicles.
};

/// One convoy's view of one mode.
class ModeView {
public:
    ModeView(const LegNetwork& network, ComponentId convoy, Mode mode, PathWork& work)
        : network_(network),
          transport_(*network.transport),
          problem_(network.problem()),
          convoy_(convoy),
          mode_(mode),
          work_(work) {
        const auto& stowage = transport_.stowage[convoy];
        for (const AssetId asset : problem_.assets.ids()) {
            const bool of_use = std::ranges::any_of(stowage, [&](const auto& item) { return item[asset].allowed; });
            if (of_use && problem_.assets[asset].mode == mode) assets_.push_back(asset);
        }
        need_.assign(problem_.groups.size(), 0);
        for (const AssetId asset : assets_) need_[problem_.assets[asset].group] += network.greatest_need[convoy][asset];
        find_arcs();
        work_.steps += (assets_.empty() ? 2 : 40) * std::ssize(problem_.arcs);
    }

    /// The arcs that lie on a walk between two of the convoy's stops.
    [[nodiscard]] const std::vector<ArcId>& arcs() const { return arcs_; }
    [[nodiscard]] bool shares() const {
        return std::ranges::any_of(assets_, [&](AssetId asset) { return problem_.assets[asset].shared; });
    }
    [[nodiscard]] bool joins_stops(ArcId arc) const {
        return is_stop(problem_.arcs[arc].from) && is_stop(problem_.arcs[arc].to);
    }

    /// The nodes at which the convoy may wait aboard its vehicles (rule 7).
    [[nodiscard]] std::set<WaitingPlace> waiting_places() const {
        std::set<WaitingPlace> places;
        for (const ArcId arc : arcs_) {
            const NodeId node = problem_.arcs[arc].to;
            if (!is_stop(node) && problem_.nodes[node].kind != NodeKind::junction) places.emplace(node, mode_);
        }
        return places;
    }

    void add_legs(const MeetingPlaces& shared, Table<LegId, Leg>& legs, const StopToken& stop_token) const {
        std::vector<Way> ways;
        const bool waits_with_others =
            shares() && std::ranges::any_of(waiting_places(),
                                            [&](const WaitingPlace& place) { return shared.waiters.at(place) > 1; });
        Pooling on_paths = waits_with_others ? Pooling::anywhere : Pooling::none;
        for (const ArcId arc : arcs_) {
            const Pooling here = shares() ? shared.arcs[arc] : Pooling::none;
            if (here == Pooling::anywhere) on_paths = here;
            for (const Period pace : transport_.paces[arc]) {
                Way way = way_of(arc, pace);
                work_.steps += 60 + 8 * std::ssize(way.prices);
                if (!carries_all(way.prices) || !is_ever_open(way.stride)) continue;
                // A slow or dear arc may be the one on which another convoy travels, so none of these is dominated.
                if (here == Pooling::whole_leg) {
                    legs.push_back(leg_of(way.from, way.to, {pace, way.prices, {way.stride}}, here));
                } else {
                    ways.push_back(std::move(way));
                }
            }
        }
        if (!ways.empty()) add_paths(ways, on_paths == Pooling::anywhere ? &shared : nullptr, legs, stop_token);
    }

private:
    [[nodiscard]] bool is_stop(NodeId node) const { return transport_.is_stop(convoy_, node); }
    [[nodiscard]] bool usable(ArcId arc) const {
        return problem_.arcs[arc].mode == mode_ && transport_.usable[convoy_][arc];
    }

    [[nodiscard]] bool is_ever_open(const Stride& stride) const {
        const Component& component = problem_.components[convoy_];
        const Closures& closures = transport_.closures[stride.arc];
        return !closures.any() ||
               closures.next_open(component.earliest_departure) + stride.time <= component.latest_arrival;
    }
    [[nodiscard]] bool is_ever_closed(const Path& path) const {
        const Component& component = problem_.components[convoy_];
        return std::ranges::any_of(path.strides, [&](const Stride& stride) {
            return transport_.closures[stride.arc].any_in(component.earliest_departure, component.latest_arrival);
        });
    }

    /// For each node, up to two of the stops that lead to it (or that it leads to) with no stop between.
    [[nodiscard]] Table<NodeId, std::vector<NodeId>> nearest_stops(bool forward) const {
        Table<NodeId, std::vector<NodeId>> nearest(problem_.nodes.size());
        std::vector<std::pair<NodeId, NodeId>> pending;
        for (const NodeId node : problem_.nodes.ids()) {
            if (!is_stop(node)) continue;
            nearest[node].push_back(node);
            pending.emplace_back(node, node);
        }
        while (!pending.empty()) {
            const auto [node, source] = pending.back();
            pending.pop_back();
            for (const ArcId arc : forward ? transport_.out[node] : transport_.in[node]) {
                const NodeId next = forward ? problem_.arcs[arc].to : problem_.arcs[arc].from;
                std::vector<NodeId>& known = nearest[next];
                if (!usable(arc) || is_stop(next) || known.size() == 2 || std::ranges::count(known, source) > 0)
                    continue;
                known.push_back(source);
                pending.emplace_back(next, source);
            }
        }
        return nearest;
    }

    void find_arcs() {
        if (assets_.empty() || !carries_all(std::vector<double>(assets_.size(), 0))) return;
        const auto before = nearest_stops(true);
        const auto after = nearest_stops(false);
        for (const ArcId arc : problem_.arcs.ids()) {
            const auto& sources = before[problem_.arcs[arc].from];
            const auto& targets = after[problem_.arcs[arc].to];
            if (!usable(arc) || sources.empty() || targets.empty()) continue;
            if (sources.size() > 1 || sources != targets) arcs_.push_back(arc);
        }
    }

    /// The vehicles of a group that can start on an arc together, or infinity if that is all that the convoy needs.
    [[nodiscard]] double room_on(const Arc& arc, GroupId group) const {
        double room = arc.capacity[group];
        if (transport_.is_server(arc.from)) room = std::min(room, problem_.nodes[arc.from].capacity[group]);
        const Node& head = problem_.nodes[arc.to];
        if (head.kind == NodeKind::junction) room = std::min(room, head.capacity[group]);
        // Equation (5) counts a vehicle as it arrives, and again as it leaves or stays.
        if (transport_.is_server(arc.to)) room = std::min(room, head.capacity[group] / 2);
        return room < need_[group] ? room : infinity;
    }

    /// The prices are each asset's cost (infinity if it cannot keep the pace), then each group's room, negated.
    [[nodiscard]] Way way_of(ArcId id, Period pace) const {
        const Arc& arc = problem_.arcs[id];
        Way way{arc.from, arc.to, {id, pace}, {}};
        for (const AssetId asset : assets_) {
            const Passage& passage = transport_.passages[id][asset];
            const bool keeps_pace = passage.open && passage.loaded_time <= pace;
            way.prices.push_back(keeps_pace ? transport_.scaled(passage.loaded_cost) : infinity);
        }
        for (const GroupId group : problem_.groups.ids()) way.prices.push_back(-room_on(arc, group));
        return way;
    }

    [[nodiscard]] bool carries_all(const std::vector<double>& prices) const {
        return std::ranges::all_of(transport_.stowage[convoy_], [&](const auto& item) {
            for (std::size_t k = 0; k < assets_.size(); ++k) {
                if (prices[k] < infinity && item[assets_[k]].allowed) return true;
            }
            return false;
        });
    }

    [[nodiscard]] StopId stop_at(NodeId node) const {
        StopId stop = network_.convoys[convoy_].origin;
        while (network_.stops[stop].node != node) ++stop.index;
        return stop;
    }

    [[nodiscard]] Leg leg_of(NodeId from, NodeId to, const Path& path, Pooling pooling) const {
        Leg leg{stop_at(from), stop_at(to), mode_, {}, path.strides, {}, {}, Pooling::none};
        leg.timing = {network_.stops[leg.from].departure, network_.stops[leg.to].arrival, path.time};
        for (std::size_t k = 0; k < assets_.size(); ++k) {
            if (path.prices[k] == infinity) continue;
            leg.carriers.push_back({assets_[k], path.prices[k]});
            if (problem_.assets[assets_[k]].shared) leg.pooling = pooling;
        }
        for (std::size_t k = assets_.size(); k < path.prices.size(); ++k) leg.room.push_back(-path.prices[k]);
        leg.closures = closures_of(problem_, path.strides);
        work_.steps += 200;
        return leg;
    }

    [[nodiscard]] std::shared_ptr<const std::vector<Rendezvous>> rendezvous(NodeId from, NodeId to,
                                                                            const MeetingPlaces& shared) const {
        const auto is_place = [&](int place) {
            if (place < problem_.arcs.count()) return shared.arcs[ArcId(place)] == Pooling::anywhere;
            const auto waiters = shared.waiters.find({NodeId(place - problem_.arcs.count()), mode_});
            return waiters != shared.waiters.end() && waiters->second > 1;
        };
        work_.steps += 60 * std::ssize(problem_.arcs);
        std::vector<Rendezvous> places = rendezvous_of(transport_, convoy_, {from, to, mode_}, is_place);
        return places.empty() ? nullptr : std::make_shared<const std::vector<Rendezvous>>(std::move(places));
    }

    /// The prices of a path with no arcs.
    [[nodiscard]] std::vector<double> no_prices() const {
        std::vector<double> prices(assets_.size(), 0);
        prices.resize(assets_.size() + problem_.groups.size(), -infinity);
        return prices;
    }

    [[nodiscard]] std::vector<double> waiting_prices(NodeId node) const {
        std::vector<double> prices = no_prices();
        for (const GroupId group : problem_.groups.ids()) {
            const double room = problem_.nodes[node].capacity[group];
            if (room < need_[group]) prices[assets_.size() + group.index] = -room;
        }
        return prices;
    }

    /// The paths of each hop that has any, by the positions of its first and its last stop.
    using HopPaths = std::vector<std::map<int, std::vector<Path>>>;

    [[nodiscard]] NodeId node_at(int position) const {
        return network_.stops[network_.convoys[convoy_].stop(position)].node;
    }

    /// As if no arc were ever closed.
    [[nodiscard]] HopPaths best_paths(const std::vector<Way>& ways, const StopToken& stop_token) const {
        const Component& component = problem_.components[convoy_];
        PathFinder::Query query{{},
                                component.latest_arrival - component.earliest_departure,
                                no_prices(),
                                [&](NodeId node) { return !is_stop(node); },
                                [&](const std::vector<double>& prices) { return carries_all(prices); },
                                &work_};
        const PathFinder finder(problem_.nodes.count(), ways, static_cast<int>(assets_.size()));
        const int stops = network_.convoys[convoy_].stops();
        HopPaths hops(stops);
        for (int from = 0; from + 1 < stops && !work_.exhausted(); ++from) {
            query.source = node_at(from);
            auto paths = finder.search(query, stop_token);
            for (int to = 1; to < stops; ++to) {
                if (to != from && !paths[node_at(to)].empty()) hops[from][to] = std::move(paths[node_at(to)]);
            }
        }
        return hops;
    }

    /// Gives the hops to one stop the paths that are best from some period, if closures are in the way of one that they
    /// have. False if that is too much work.
    bool time_paths(const std::vector<Way>& ways, int to, HopPaths& hops, const StopToken& stop_token) const {
        const auto is_hindered = [&](const auto& row) {
            return row.contains(to) &&
                   std::ranges::any_of(row.at(to), [&](const Path& path) { return is_ever_closed(path); });
        };
        if (std::ranges::none_of(hops, is_hindered)) return true;
        if (work_.ticks() >= PathTuning{transport_.tuner}.timed_ticks) return false;
        const Component& component = problem_.components[convoy_];
        const NodeId target = node_at(to);
        TimedPaths::Query query{target,
                                {target == component.destination ? component.earliest_arrival : 0,
                                 component.latest_arrival - travel_times(transport_, convoy_, false)[target]},
                                travel_times(transport_, convoy_, true),
                                no_prices(),
                                static_cast<int>(assets_.size()),
                                [&](NodeId node) { return !is_stop(node); },
                                [&](const std::vector<double>& prices) { return carries_all(prices); },
                                [&](NodeId node) { return waiting_prices(node); }};
        work_.steps += 60 * std::ssize(problem_.arcs);
        for (Period& earliest : query.earliest) earliest += component.earliest_departure;
        const std::optional<TimedPaths> timed = TimedPaths::find(transport_, ways, query, work_, stop_token);
        if (!timed) return false;
        for (int from = 0; from < std::ssize(hops); ++from) {
            if (is_hindered(hops[from])) hops[from][to] = paths_from(*timed, node_at(from), query);
        }
        return true;
    }

    /// Those of all periods, each once, and the fastest first.
    [[nodiscard]] std::vector<Path> paths_from(const TimedPaths& timed, NodeId source,
                                               const TimedPaths::Query& query) const {
        std::vector<Path> paths;
        std::set<std::vector<Stride>> known;
        for (Period time = query.earliest[source]; time < query.arrivals.last; ++time) {
            for (const int journey : timed.from(source, time)) {
                if (timed[journey].depart != time) continue;
                Path path = timed.path(journey);
                work_.steps += 80 + 12 * std::ssize(path.strides);
                if (known.insert(path.strides).second) paths.push_back(std::move(path));
            }
        }
        std::ranges::stable_sort(paths, {}, &Path::time);
        return paths;
    }

    /// `shared` is null if the convoy meets nobody on these ways.
    void add_paths(const std::vector<Way>& ways, const MeetingPlaces* shared, Table<LegId, Leg>& legs,
                   const StopToken& stop_token) const {
        HopPaths hops = best_paths(ways, stop_token);
        const auto stops = static_cast<int>(hops.size());
        std::vector<bool> timeless(stops);
        for (int to = 1; to < stops && transport_.has_closures; ++to)
            timeless[to] = !time_paths(ways, to, hops, stop_token);
        for (int from = 0; from + 1 < stops; ++from) {
            for (const auto& [to, paths] : hops[from]) {
                const auto places = shared != nullptr ? rendezvous(node_at(from), node_at(to), *shared) : nullptr;
                for (const Path& path : paths) {
                    Leg& leg = legs.emplace_back(
                        leg_of(node_at(from), node_at(to), path, places ? Pooling::anywhere : Pooling::none));
                    leg.rendezvous = places;
                    leg.timeless = timeless[to];
                }
            }
        }
    }

    const LegNetwork& network_;
    const Transport& transport_;
    const Problem& problem_;
    ComponentId convoy_;
    Mode mode_;
    PathWork& work_;
    std::vector<AssetId> assets_;
    Table<GroupId, double> need_;
    std::vector<ArcId> arcs_;
};

MeetingPlaces meeting_places(const Problem& problem, const std::vector<ModeView>& views) {
    MeetingPlaces places{Table<ArcId, Pooling>(problem.arcs.size(), Pooling::none), {}};
    Table<ArcId, int> sharers(problem.arcs.size(), 0);
    Table<ArcId, bool> inside_a_leg(problem.arcs.size(), false);
    for (const ModeView& view : views) {
        if (!view.shares()) continue;
        for (const WaitingPlace& place : view.waiting_places()) ++places.waiters[place];
        for (const ArcId arc : view.arcs()) {
            ++sharers[arc];
            if (!view.joins_stops(arc)) inside_a_leg[arc] = true;
        }
    }

    for (const ArcId arc : problem.arcs.ids()) {
        if (sharers[arc] > 1) places.arcs[arc] = inside_a_leg[arc] ? Pooling::anywhere : Pooling::whole_leg;
    }
    return places;
}

}  // namespace

Table<LegId, Leg> find_legs(const LegNetwork& network, PathWork& work, const StopToken& stop_token) {
    const Problem& problem = network.problem();
    std::set<Mode> modes;
    for (const Asset& asset : problem.assets) modes.insert(asset.mode);
    std::vector<ModeView> views;
    for (const ComponentId convoy : problem.components.ids()) {
        if (stop_token.requested() || work.exhausted()) return {};
        for (const Mode mode : modes) views.emplace_back(network, convoy, mode, work);
    }
    const MeetingPlaces shared = meeting_places(problem, views);
    Table<LegId, Leg> legs;
    for (const ModeView& view : views) {
        if (stop_token.requested() || work.exhausted()) return {};
        view.add_legs(shared, legs, stop_token);
    }
    return legs;
}

}  // namespace muster::legs
