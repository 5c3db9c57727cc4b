#include "muster/lp/dpm/routes.hpp"

#include <algorithm>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>

#include "muster/lp/dpm/draft.hpp"
#include "muster/network/travel_times.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

constexpr int modes = static_cast<int>(Mode::river) + 1;

/// Walks one convoy's time-expanded network forward from its origin, period by period.
class RouteFinder {
public:
    RouteFinder(const Setting& setting, ComponentId id, std::deque<LoadingOptions>& loadings)
        : setting_(setting),
          transport_(setting.transport),
          problem_(setting.problem),
          id_(id),
          convoy_(problem_.components[id]),
          loadings_(loadings),
          to_go_(travel_times(transport_, id, false)),
          deadline_(std::min(convoy_.latest_arrival, problem_.horizon - 1)) {
        for (const AssetId asset : problem_.assets.ids()) {
            const auto& items = transport_.stowage[id];
            if (std::ranges::any_of(items, [&](const auto& item) { return item[asset].allowed; }))
                carriers_.push_back(asset);
        }
    }

    void keep_within(const ConvoyLimit& limit) { limit_ = &limit; }
    void keep_to(const std::vector<Step>& steps) { steps_ = &steps; }

    ConvoyRoutes find(const StopToken& stop_token) && {
        stop_token_ = stop_token;
        vertex_at(convoy_.origin, -1, convoy_.earliest_departure);
        while (!agenda_.empty()) {
            if (stop_token.requested()) throw Interrupted();
            const auto period = agenda_.extract(agenda_.begin());
            for (const Place& place : period.mapped()) expand(place, period.key());
        }
        if (limit_ != nullptr)
            for (const StopLimit& visit : limit_->stops)
                if (visit.required && visit.node != convoy_.origin && visit.node != convoy_.destination)
                    routes_.required.push_back(visit.node);
        return std::move(routes_);
    }

private:
    struct Place {
        NodeId node;
        int layer, vertex;
    };

    void expand(const Place& place, Period time) {
        if (steps_ != nullptr) {
            const auto next = std::ranges::lower_bound(*steps_, time, {}, &Step::depart);
            if (next == steps_->end() || problem_.arcs[next->arc].from != place.node) return;
            if (next->depart > time) return add_wait(place, time);
            const std::vector<Period>& paces = transport_.paces[next->arc];
            if (std::ranges::binary_search(paces, next->pace)) add_move(place, next->arc, time, next->pace);
            return;
        }
        add_wait(place, time);
        for (const ArcId arc : transport_.out[place.node])
            for (const Period pace : transport_.paces[arc]) add_move(place, arc, time, pace);
    }

    void add_wait(const Place& place, Period time) {
        const NodeId node = place.node;
        if (problem_.nodes[node].kind == NodeKind::junction || time + 1 + to_go_[node] > deadline_) return;
        const bool at_stop = place.layer < 0;
        Link link{{}, node, node, time, 1, place.vertex, 0, place.layer, at_stop, at_stop};
        if (!at_stop && !board(link, static_cast<Mode>(place.layer % modes))) return;
        link.head = vertex_at(node, place.layer, time + 1);
        routes_.links.push_back(link);
    }

    void add_move(const Place& place, ArcId id, Period time, Period pace) {
        const Arc& arc = problem_.arcs[id];
        if (!transport_.usable[id_][id] || time + pace + to_go_[arc.to] > deadline_) return;
        if (transport_.closures[id].holds(time)) return;
        const int mode = static_cast<int>(arc.mode);
        const bool from_stop = place.layer < 0;
        if (!from_stop && place.layer % modes != mode) return;
        const int layer = from_stop ? mode + (limit_ != nullptr ? modes * place.node.index : 0) : place.layer;
        Link link{id, arc.from, arc.to, time, pace, place.vertex, arrived, layer, from_stop};
        link.to_stop = transport_.is_stop(id_, arc.to);
        const bool ends = arc.to == convoy_.destination;
        if (ends && link.arrive() < convoy_.earliest_arrival) return;
        if ((limit_ != nullptr && !within_limit(link, arc.mode)) || !board(link, arc.mode)) return;
        if (!ends) link.head = vertex_at(arc.to, link.to_stop ? -1 : layer, link.arrive());
        routes_.links.push_back(link);
    }

    [[nodiscard]] bool within_limit(const Link& link, Mode mode) const {
        const auto inside = [&](NodeId node, Window StopLimit::*window, Period time) {
            const auto stop = std::ranges::find(limit_->stops, node, &StopLimit::node);
            return stop != limit_->stops.end() && ((*stop).*window).first <= time && time <= ((*stop).*window).last;
        };
        if (link.from_stop && !inside(link.from, &StopLimit::departure, link.depart)) return false;
        if (link.to_stop && !inside(link.to, &StopLimit::arrival, link.arrive())) return false;
        if (!link.from_stop && !link.to_stop) return true;
        return std::ranges::any_of(limit_->hops, [&](const Hop& hop) {
            return hop.from.index == link.layer / modes && hop.mode == mode && (!link.to_stop || hop.to == link.to);
        });
    }

    /// Whether some item uses none of the asset's capacities, and so can ride it where no vehicle is.
    [[nodiscard]] bool takes_without_vehicles(AssetId asset) const {
        return std::ranges::any_of(transport_.stowage[id_], [&](const auto& item) {
            return item[asset].allowed && item[asset].usage == Usage{};
        });
    }

    /// Gives the link the assets that can be there and keep its pace. False if they cannot take the convoy.
    bool board(Link& link, Mode mode) {
        present_.clear();
        for (const AssetId asset : carriers_) {
            if (problem_.assets[asset].mode != mode) continue;
            if (setting_.earliest(asset, link.from) > link.depart && !takes_without_vehicles(asset)) continue;
            const Passage* passage = link.moves() ? &transport_.passages[link.arc][asset] : nullptr;
            if (passage == nullptr || (passage->open && passage->loaded_time <= link.pace)) present_.push_back(asset);
        }
        const auto [known, is_new] = known_.try_emplace(present_, nullptr);
        if (is_new)
            if (auto loading = find_loading_options(setting_, id_, present_, stop_token_))
                known->second = &loadings_.emplace_back(std::move(*loading));
        link.loading = known->second;
        return link.loading != nullptr && (setting_.as_defined() || has_room(link));
    }

    /// A quick test that is necessary only: each item alone, and the items that are tied to one asset, must fit.
    [[nodiscard]] bool has_room(const Link& link) {
        held_.assign(convoy_.items.size(), 0);
        for (const AssetLoad& asset_load : link.loading->asset_loads) {
            const GroupId group = problem_.assets[asset_load.asset].group;
            const double limit = link.moves() ? setting_.room(link.arc, group) : setting_.capacity(link.from, group);
            const double room = std::min(limit, setting_.most(asset_load.asset)) * (1 + tolerance::room);
            if (asset_load.least > room) return false;
            for (const int index : asset_load.item_loads) {
                const ItemLoad& item_load = link.loading->item_loads[index];
                const double need = std::ranges::max(item_load.need);
                held_[item_load.item] += need <= room ? 1 : room / need;
            }
        }
        return std::ranges::min(held_) >= 1;
    }

    int vertex_at(NodeId node, int layer, Period time) {
        const std::int64_t place = static_cast<std::int64_t>(layer + 1) * problem_.nodes.count() + node.index;
        const auto [known, is_new] = vertices_.try_emplace(place * (problem_.horizon + 1) + time, routes_.vertices);
        if (is_new) agenda_[time].push_back({node, layer, routes_.vertices++});
        return known->second;
    }

    const Setting& setting_;
    const Transport& transport_;
    const Problem& problem_;
    ComponentId id_;
    const Component& convoy_;
    std::deque<LoadingOptions>& loadings_;
    Table<NodeId, Period> to_go_;
    Period deadline_;
    StopToken stop_token_;
    const ConvoyLimit* limit_ = nullptr;
    const std::vector<Step>* steps_ = nullptr;
    std::vector<AssetId> carriers_, present_;
    std::vector<double> held_;
    std::map<std::vector<AssetId>, const LoadingOptions*> known_;
    std::unordered_map<std::int64_t, int> vertices_;
    std::map<Period, std::vector<Place>> agenda_;
    ConvoyRoutes routes_;
};

Routes with_precedence(const Problem& problem) {
    Routes routes{{}, {}, std::make_shared<std::deque<LoadingOptions>>()};
    const auto arrival = [&](ComponentId id) { return StopEvent{id, problem.components[id].destination, false}; };
    for (const Precedence& order : problem.precedence) {
        routes.lags.push_back({arrival(order.first), arrival(order.then), order.min_lag});
        if (order.max_lag) routes.lags.push_back({arrival(order.then), arrival(order.first), -*order.max_lag});
    }
    return routes;
}

}  // namespace

std::size_t Routes::links() const {
    std::size_t count = 0;
    for (const ConvoyRoutes& convoy : convoys) count += convoy.links.size();
    return count;
}

Routes find_routes(const Setting& setting, const Restriction* restriction, const StopToken& stop_token) {
    Routes routes = with_precedence(setting.problem);
    for (const ComponentId id : setting.problem.components.ids()) {
        RouteFinder finder(setting, id, *routes.loadings);
        if (restriction != nullptr) finder.keep_within(restriction->convoys[id]);
        routes.convoys.push_back(std::move(finder).find(stop_token));
    }
    if (restriction != nullptr)
        routes.lags.insert(routes.lags.end(), restriction->lags.begin(), restriction->lags.end());
    return routes;
}

Routes follow(const Setting& setting, const Timetable& timetable, const StopToken& stop_token) {
    Routes routes = with_precedence(setting.problem);
    for (const ComponentId id : setting.problem.components.ids()) {
        RouteFinder finder(setting, id, *routes.loadings);
        finder.keep_to(timetable[id]);
        routes.convoys.push_back(std::move(finder).find(stop_token));
    }
    return routes;
}

}  // namespace muster::dpm
