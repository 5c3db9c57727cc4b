#include "muster/lp/dpm/choices.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include "muster/lp/dpm/draft.hpp"

namespace muster::dpm {
namespace {

/// Whether a part of a route can avoid a given stop, and whether it can enter it exactly once.
constexpr std::uint8_t avoids = 1, visits = 2;

std::uint8_t across(const Link& link, NodeId stop, std::uint8_t state) {
    if (!link.enters(stop)) return state;
    return (state & avoids) != 0 ? visits : 0;
}

}  // namespace

Choices::Choices(const Routes& routes) {
    for (const ConvoyRoutes& convoy : routes.convoys)
        convoys_.push_back({std::vector<bool>(convoy.links.size(), true), convoy.required});
}

std::size_t Choices::open_links() const {
    std::size_t count = 0;
    for (const Convoy& convoy : convoys_) count += std::count(convoy.open.begin(), convoy.open.end(), true);
    return count;
}

void Choices::require(ComponentId convoy, NodeId node) {
    std::vector<NodeId>& required = convoys_[convoy].required;
    if (std::ranges::find(required, node) != required.end()) return;
    required.push_back(node);
    convoys_[convoy].changed = true;
}

bool Choices::narrow(const Routes& routes, const StopToken& stop_token) {
    while (std::ranges::any_of(convoys_, &Convoy::changed)) {
        for (const ComponentId id : convoys_.ids()) {
            if (!convoys_[id].changed) continue;
            if (stop_token.requested()) throw Interrupted();
            for (const NodeId node : convoys_[id].required) keep_routes_through(routes, id, node);
            if (!keep_routes_through(routes, id, NodeId())) return false;
            convoys_[id].changed = false;
        }
        for (const Lag& lag : routes.lags) keep_lag(routes, lag);
    }
    return true;
}

/// With no `stop`, keeps every route. Returns whether one is left.
bool Choices::keep_routes_through(const Routes& routes, ComponentId convoy, NodeId stop) {
    const std::vector<Link>& links = routes.convoys[convoy].links;
    std::vector<bool>& open = convoys_[convoy].open;
    std::vector<std::uint8_t> before(routes.convoys[convoy].vertices);
    std::vector<std::uint8_t> after(before.size());
    before[0] = stop.index < 0 ? visits : avoids;
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Link& link = links[index];
        if (open[index] && link.head != arrived) before[link.head] |= across(link, stop, before[link.tail]);
    }
    for (std::size_t index = links.size(); index-- > 0;) {
        const Link& link = links[index];
        if (!open[index]) continue;
        const std::uint8_t rest = across(link, stop, link.head == arrived ? avoids : after[link.head]);
        const std::uint8_t wanted = ((rest & avoids) != 0 ? visits : 0) | ((rest & visits) != 0 ? avoids : 0);
        if ((before[link.tail] & wanted) != 0)
            after[link.tail] |= rest;
        else
            open[index] = false;
    }
    return after[0] != 0;
}

Window Choices::window_of(const Routes& routes, const StopEvent& event) const {
    const std::vector<Link>& links = routes.convoys[event.component].links;
    Window window{std::numeric_limits<Period>::max() / 2, -1};
    for (std::size_t index = 0; index < links.size(); ++index) {
        const Period time = links[index].time_of(event);
        if (time >= 0 && is_open(event.component, index))
            window = {std::min(window.first, time), std::max(window.last, time)};
    }
    return window;
}

void Choices::keep_lag(const Routes& routes, const Lag& lag) {
    const Period earliest = window_of(routes, lag.first).first + lag.lag;
    const Period latest = window_of(routes, lag.then).last - lag.lag;
    close_if(routes, lag.then.component, [&](const Link& link) {
        const Period time = link.time_of(lag.then);
        return time >= 0 && time < earliest;
    });
    close_if(routes, lag.first.component, [&](const Link& link) {
        const Period time = link.time_of(lag.first);
        return time >= 0 && time > latest;
    });
}

Routes Choices::remainder(const Routes& routes) const {
    Routes left{{}, routes.lags, routes.loadings};
    for (const ComponentId id : convoys_.ids()) {
        const ConvoyRoutes& all = routes.convoys[id];
        ConvoyRoutes& kept = left.convoys.emplace_back(ConvoyRoutes{{}, 1, convoys_[id].required});
        std::vector<int> renumbered(all.vertices, -1);
        renumbered[0] = 0;
        const auto renumber = [&](int& vertex) {
            if (renumbered[vertex] < 0) renumbered[vertex] = kept.vertices++;
            vertex = renumbered[vertex];
        };
        for (std::size_t index = 0; index < all.links.size(); ++index) {
            if (!is_open(id, index)) continue;
            Link& link = kept.links.emplace_back(all.links[index]);
            renumber(link.tail);
            if (link.head != arrived) renumber(link.head);
        }
    }
    return left;
}

}  // namespace muster::dpm
