#pragma once

#include <map>
#include <optional>
#include <vector>

#include "muster/instances/generator/operations/fastest_ways.hpp"
#include "muster/instances/generator/operations/stowing.hpp"

namespace muster::generator {

/// Vehicles that come from their pool, carry convoys from one stop to another, and go home if there is time.
struct Trip {
    std::vector<Vehicle> vehicles;
    std::vector<Step> loaded;
    std::map<AssetId, std::vector<Step>> empty;  ///< Each asset's way there and home.
};

/// The plan that shows an operation to be feasible, with packed vehicles. It is dear, and the solver never sees it.
struct Dispatch {
    std::vector<Trip> trips;
    Table<AssetId, std::vector<double>> away;  ///< The vehicles that are not at their pool's location, by period.

    /// The vehicles of a pool that are drawn in each period, which is as late as they can be.
    [[nodiscard]] std::vector<double> draws(AssetId asset) const;
};

/// Books convoys one by one, each on the route that arrives first with what the earlier ones have left: room on their
/// trips, and vehicles at home.
class Dispatcher {
public:
    /// The problem gives the network and the fleet, and must outlive it. Its counts may be raised between bookings.
    explicit Dispatcher(const Problem& problem);

    /// Books the next convoy. Returns false, and books nothing, if it would be late.
    bool book(const Component& component);

    [[nodiscard]] const Dispatch& dispatch() const { return dispatch_; }

private:
    /// Pools that serve a convoy together: a shared one alone, or the others of one place.
    struct Team {
        std::vector<AssetId> assets;  ///< In the order in which they are filled.
        FastestWays ways;
        /// Its trips that other convoys may join, by their ends and then their departure.
        std::map<std::pair<NodeId, NodeId>, std::multimap<Period, std::size_t>> open_trips{};
    };

    /// A convoy's passage between two of its stops.
    struct Hop {
        std::size_t team = 0;
        NodeId from, to;
        Period depart = 0, arrive = 0;
        std::optional<std::size_t> joined{};  ///< The trip, unless it is a new one.
    };

    /// Whole vehicles, by pool.
    using Needs = std::map<AssetId, double>;

    [[nodiscard]] std::vector<Hop> earliest_route(const Component& component) const;
    /// Moves a hop to its team's first chance from `hop.depart` to `last`. Returns false if there is none.
    bool find_chance(const Component& component, const Needs& needs, Period last, Hop& hop) const;
    /// The first period from `hop.depart` to `last` in which enough vehicles can be sent, or a later one.
    [[nodiscard]] Period first_free(const Needs& needs, const Hop& hop, Period last) const;
    /// From when to when a pool's vehicles are away for a hop in this period.
    [[nodiscard]] std::pair<Period, Period> absence(AssetId asset, const Hop& hop, Period depart) const;
    [[nodiscard]] Needs needs_of(const Component& component, const Team& team) const;
    /// Sends out the vehicles for a new trip. Returns false if there are too few.
    bool reserve(const Component& component, const Hop& hop, double sign);
    void carry(const Component& component, const Hop& hop);

    const Problem& problem_;
    Table<AssetId, FastestWays> empty_ways_;
    std::vector<Team> teams_;
    Dispatch dispatch_;
    int booked_ = 0;
};

/// The most that a dispatch takes of each node's capacity for a group, counted as at a transfer node (rule 4).
Table<NodeId, double> peaks_of(const Problem& problem, const Dispatch& dispatch, GroupId group);

}  // namespace muster::generator
