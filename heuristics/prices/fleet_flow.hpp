#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "muster/heuristics/catalog/catalog.hpp"

namespace muster::lns {

/// Vehicles that jobs need at a place and period, or set free there.
struct Demand {
    int place = 0;
    Period time = 0;
    double vehicles = 0;
};

/// The cheapest way to give one fleet's jobs their vehicles: a minimum-cost flow over the periods in which something
/// happens, by LEMON's network simplex. Capacities are left out.
class FleetFlow {
public:
    /// Vehicles that no pool can send in time cost `shortage_cost`.
    FleetFlow(const Catalog& catalog, const Fleet& fleet, std::span<const Demand> needs, std::span<const Demand> frees,
              double shortage_cost);

    [[nodiscard]] double cost() const { return cost_; }
    [[nodiscard]] double missing() const { return missing_; }
    [[nodiscard]] std::int64_t ticks() const { return 5 + std::ssize(arcs_) * (4 + std::ssize(vertices_) / 250) / 16; }
    /// The dual price of a vehicle at each departure, in the place of `vehicles`.
    [[nodiscard]] std::vector<Demand> prices() const;

    /// Vehicles of one pool on their way from one job to the next.
    struct Link {
        int pool;      ///< One past the last for vehicles that are missing.
        int from, to;  ///< Jobs, or `no_job` before the first and after the last.
        double count;
    };
    static constexpr int no_job = -1;
    /// Follows each pool's vehicles through the flow. Need and free number i must be those of job i. The last to come
    /// to a place leave it first, which gathers the idle time in few links.
    [[nodiscard]] std::vector<Link> links() const;

private:
    struct Vertex {
        Demand at;
        bool departure = false;
        std::int64_t supply = 0;
        double price = 0;
        std::vector<int> jobs{};
    };
    struct FlowArc {
        int from, to;
        double cost;
        std::int64_t flow = 0;
    };

    void add_vertices(std::span<const Demand> demands, bool departure);
    /// Adds the runs from an arrival to a place. `next` is the period of the next arrival at its own place, or `never`.
    void add_runs(int index, Period next, int target);
    void add_arcs(double shortage_cost);
    [[nodiscard]] int first_departure(int place, Period time) const;
    [[nodiscard]] int pool_vertex(std::size_t pool) const { return static_cast<int>(vertices_.size() + pool); }
    [[nodiscard]] int shortage() const { return pool_vertex(fleet_.pools.size()); }
    [[nodiscard]] int sink() const { return shortage() + 1; }
    void solve();

    const Catalog& catalog_;
    const Fleet& fleet_;
    double scale_ = 1;                   ///< Units of flow in a vehicle.
    std::vector<std::int64_t> amounts_;  ///< Of each need.
    std::vector<Vertex> vertices_;       ///< The departures by place and time, then the arrivals.
    std::vector<int> first_of_place_;    ///< Among the departures.
    std::vector<FlowArc> arcs_;          ///< By their tails.
    double cost_ = 0, missing_ = 0;
};

}  // namespace muster::lns
