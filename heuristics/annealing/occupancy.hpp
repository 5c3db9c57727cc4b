#pragma once

#include <vector>

#include "muster/heuristics/annealing/job.hpp"

namespace muster::annealing {

/// What loaded runs alone take of the capacities of rule 4. Idle vehicles can mostly be kept out of their way.
class Occupancy {
public:
    /// With `just_in_time`, vehicles that leave a terminal or transfer node are taken to arrive there in the same
    /// period.
    explicit Occupancy(const Catalog& catalog, bool just_in_time = false);

    /// Whether any leg meets a capacity.
    [[nodiscard]] bool matters() const { return !cells_.empty(); }
    /// Adds a job, or with `sign` -1 takes it away. Returns by how many vehicles that raises the excess.
    double add(const Job& job, double sign);

private:
    struct Cell {
        double in = 0, out = 0, trapped = 0;
    };
    /// A capacity that a path meets, so many periods after its start.
    struct Use {
        std::size_t first_cell;
        Period offset;
        double limit;
        bool leaves, server;
        Period trapped_from = never;  ///< Vehicles that end their leg here so late can reach no other node in time.
    };

    [[nodiscard]] double excess(const Use& use, const Cell& cell) const;

    const Catalog& catalog_;
    double weight_of_leaving_;
    std::vector<std::vector<Use>> uses_;  ///< By path, then by fleet.
    std::vector<Cell> cells_;
};

}  // namespace muster::annealing
