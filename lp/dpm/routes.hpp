#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <vector>

#include "muster/lp/dpm/loading_options.hpp"
#include "muster/network/restriction.hpp"
#include "muster/network/timetable.hpp"
#include "muster/support/stop_token.hpp"

namespace muster::dpm {

/// The head of a link that ends the journey.
inline constexpr int arrived = -1;

/// An edge of a convoy's time-expanded network: a move on an arc, which is one Y, or a wait of one period.
struct Link {
    ArcId arc;  ///< None for a wait.
    NodeId from, to;
    Period depart = 0, pace = 1;
    int tail = 0, head = 0;  ///< Vertices. The journey starts at vertex 0.
    /// Between stops a convoy cannot change its mode, so each mode has its own copy of the network. Within a
    /// restriction so has each stop that it may come from.
    int layer = -1;
    bool from_stop = false, to_stop = false;
    const LoadingOptions* loading = nullptr;  ///< Null for a wait at a stop, which needs no vehicles.

    [[nodiscard]] bool moves() const { return arc.index >= 0; }
    [[nodiscard]] Period arrive() const { return depart + pace; }
    [[nodiscard]] bool leaves(NodeId stop) const { return moves() && from_stop && from == stop; }
    [[nodiscard]] bool enters(NodeId stop) const { return moves() && to_stop && to == stop; }
    /// The period of a departure from, or an arrival at, this stop; -1 if the link is no such thing.
    [[nodiscard]] Period time_of(const StopEvent& event) const {
        if (event.departure) return leaves(event.node) ? depart : -1;
        return enters(event.node) ? arrive() : -1;
    }
};

struct ConvoyRoutes {
    std::vector<Link> links;  ///< In order of departure.
    int vertices = 0;
    std::vector<NodeId> required;  ///< Transfer nodes that it must stop at.
};

/// Every way that each convoy may go.
struct Routes {
    Table<ComponentId, ConvoyRoutes> convoys;
    std::vector<Lag> lags;                                 ///< The precedences, and those of the restriction.
    std::shared_ptr<std::deque<LoadingOptions>> loadings;  ///< What the links point to.

    [[nodiscard]] std::size_t links() const;
};

/// The links that can be reached from the origins. narrow() removes those that lead nowhere. Throws Interrupted.
Routes find_routes(const Setting& setting, const Restriction* restriction, const StopToken& stop_token);

/// The links of one timetable. A convoy whose steps break a rule gets no route.
Routes follow(const Setting& setting, const Timetable& timetable, const StopToken& stop_token);

}  // namespace muster::dpm
