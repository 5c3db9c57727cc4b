#pragma once

#include <span>
#include <utility>
#include <vector>

#include "muster/heuristics/annealing/fleet_flow.hpp"

namespace muster::annealing {

/// One fleet's vehicles as links: from a pool, or a place and period at which jobs end, to one at which jobs start, or
/// to rest. A job can be taken out, which joins the links around it, and put into the links that have time to spare.
class Roster {
public:
    /// A job, as this fleet sees it.
    struct Duty {
        int tail = 0, head = 0;
        Period start = 0, end = 0;
        double vehicles = 0;
    };

    /// Vehicles that no pool can send in time cost `shortage_cost`.
    Roster(const Catalog& catalog, int fleet, double shortage_cost);

    /// Starts again from the cheapest flow for these duties, and returns that.
    FleetFlow reset(const std::vector<Duty>& duties);
    void remove(const Duty& duty);

    /// The vehicles that could run the leg between their other duties, for each start in its window.
    void count_idle(const LegOption& leg, std::span<double> idle);
    /// What the vehicles cost that the pools can still send to a place in time, or the missing ones.
    [[nodiscard]] double cost_of_drawing(int place, Period time, double vehicles) const;

    /// Returns the vehicles that were not idle, and what drawing them costs. It holds until commit() or undo().
    std::pair<double, double> insert(const Duty& duty);
    void commit();
    void undo();

    [[nodiscard]] std::int64_t steps() const { return steps_; }

private:
    /// A place and period, as one number.
    using Cell = int;
    static constexpr Cell rest = -1;

    struct Link {
        /// A place, or the complement (~) of a pool's position. The position past the last pool is the shortage.
        int from;
        int to;  ///< A place, or `rest`.
        Period since, until;
        double count;
        bool listed = false;  ///< In `gaps_`.
    };
    struct Hop {
        int path, tail, head;
        Period time;
    };

    [[nodiscard]] Cell cell(int place, Period time) const { return place * horizon_ + time; }
    [[nodiscard]] Period first_start(const Link& link, int tail) const;
    [[nodiscard]] Period last_end(const Link& link, int head) const;
    [[nodiscard]] bool has_time(const Link& link) const;
    void add(const Link& link);
    void change(int index, double count);
    void count(const Link& link, double vehicles);
    std::vector<Link> take(std::vector<int>& links, double vehicles);

    const Catalog& catalog_;
    const Fleet& fleet_;
    Period horizon_;
    double shortage_cost_;
    std::vector<Hop> hops_;  ///< The paths that the fleet can run, the fastest first.
    /// By path and period: by how many the idle vehicles for a start then exceed those for a start one period sooner.
    std::vector<double> idle_rises_;
    std::vector<Link> links_;
    std::vector<std::vector<int>> into_, out_of_;  ///< By cell.
    std::vector<int> gaps_;                        ///< The links that may have time for some job.
    std::vector<double> left_;                     ///< In each pool.

    /// On trial: links that are new, vehicles taken from old ones, and the pools before.
    std::vector<Link> new_links_;
    std::vector<std::pair<int, double>> taken_;
    std::vector<double> old_left_;

    std::vector<std::pair<Period, int>> fitting_;
    std::int64_t steps_ = 0;
};

}  // namespace muster::annealing
