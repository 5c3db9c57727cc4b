#pragma once

#include <optional>
#include <vector>

#include "muster/lp/grid/bound.hpp"
#include "muster/lp/grid/sketch.hpp"
#include "muster/support/random.hpp"

namespace muster::grid {

/// Rounds the grid's solution. Again and again it fixes the convoys that are nearest to having one trip, and lets the
/// LP fit the others around them. Loadings stay free to the end.
class Dive {
public:
    /// The grid must be between rounds. With `noise`, the order of the convoys is shaken by up to that part.
    /// It may draw only `allowed` of each asset's pool.
    Dive(GridBound grid, const Table<AssetId, double>& allowed, double noise, std::uint64_t seed);

    /// Works for about so many ticks, and returns how many.
    std::int64_t advance(std::int64_t ticks, const StopToken& stop_token, const InParallel& in_parallel);
    [[nodiscard]] bool finished() const { return finished_; }
    /// Once it is finished. Empty if some convoy was left without a trip.
    [[nodiscard]] std::optional<Sketch> sketch() const;

private:
    struct Trip {
        std::vector<TimedMove> moves;
        double weight = -1;
    };

    std::int64_t fix_some();
    [[nodiscard]] Trip heaviest_trip(int convoy, PeriodRange arrivals, std::int64_t& ticks) const;
    [[nodiscard]] PeriodRange arrivals_of(int convoy) const;
    [[nodiscard]] Period arrival(int convoy) const;
    void add_vehicles(int convoy, std::vector<Sketch::Vehicles>& vehicles) const;

    GridBound grid_;
    DiveTuning tuning_;
    double noise_;
    Random random_;
    std::vector<std::vector<TimedMove>> trips_;  ///< By convoy. Empty until it is fixed.
    int rounds_left_ = 0;
    bool finished_ = false;
};

}  // namespace muster::grid
