#pragma once

#include <memory>
#include <vector>

#include "muster/heuristics/catalog/catalog.hpp"

namespace muster::lns {

/// Vehicles that break the capacities of rule 4, each weighed by its fleet's value.
struct Overflow {
    double loaded = 0;  ///< However the empty vehicles go. There is no plan unless it is 0.
    double idle = 0;  ///< Beyond that, if the empty vehicles go in the plainest way. The router may find a better one.
};

/// Counts vehicles against the capacities that can bind, in each period.
class Occupancy {
public:
    explicit Occupancy(const Catalog& catalog);

    [[nodiscard]] bool matters() const { return !cells_.empty(); }
    /// Counts more vehicles, or fewer, on a loaded run.
    void add_loaded(SegmentId segment, int fleet, Period start, double vehicles, Overflow& overflow);
    /// What add_loaded() would add to the loaded overflow, nearly.
    [[nodiscard]] double overflow_of(SegmentId segment, int fleet, Period start, double vehicles) const;

    /// Empty vehicles between two loaded runs. The places are the fleet's, so they may be a pool or rest.
    struct Spell {
        int fleet, from, to;
        Period since, until;
        double vehicles;
    };
    /// Counts them if `sign` is 1, and no more if it is -1. They leave at once, and come in a few waves, just in time.
    void add_idle(const Spell& spell, double sign, Overflow& overflow);
    void clear();

    std::int64_t steps = 0;

private:
    /// One capacity: a node's or an arc's, for one group.
    struct Row {
        double limit, weight;
        bool server;  ///< Equation (5) holds, which counts a vehicle as it arrives and again as it leaves or stays.
    };
    struct Cell {
        double in = 0, out = 0;  ///< Loaded.
        double trapped = 0;      ///< Arrived too late to leave again.
        double idle = 0;
    };
    /// A row that a loaded run counts in.
    struct Use {
        int row;
        Period offset;
        bool leaves;
        Period trapped_from = never;
    };
    /// What does not change, and so is shared by copies.
    struct Layout {
        std::vector<Row> rows;
        std::vector<int> row_of;             ///< By node or arc, and group. -1 if there is no limit.
        std::vector<std::vector<Use>> uses;  ///< By segment and fleet.
        std::vector<Period> time_to_leave;   ///< By place and fleet.
    };

    [[nodiscard]] int row_of(NodeId node, GroupId group) const;
    [[nodiscard]] int row_of(ArcId arc, GroupId group) const;
    [[nodiscard]] std::vector<Use> uses_of(const Segment& segment, int fleet) const;
    [[nodiscard]] static Overflow overflow_in(const Row& row, const Cell& cell);
    void change(int row, Period time, double Cell::*part, double vehicles, Overflow& overflow);
    void add_waves(const Spell& spell, const legs::Path& path, Period spare, double sign, Overflow& overflow);

    const Catalog* catalog_;
    Period horizon_;
    std::shared_ptr<Layout> layout_ = std::make_shared<Layout>();
    std::vector<Cell> cells_;  ///< By row and period.
};

}  // namespace muster::lns
