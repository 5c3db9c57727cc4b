#pragma once

#include <optional>
#include <span>
#include <vector>

#include "muster/network/paths.hpp"
#include "muster/network/travel_times.hpp"

namespace muster::lns {

class Fleet;

/// How a fleet's empty vehicles get from place to place in each period, where closures make them wait or go round.
/// Places and pools are numbered as in Fleet, and a pool's vehicles set out in period 0.
class TimedRuns {
public:
    struct Option {
        Period arrive;
        double cost;  ///< From a pool, with the draw.
    };

    /// Nothing if none of the fleet's arcs is ever closed, if the tables would be too large, or if a stop was
    /// requested.
    static std::optional<TimedRuns> find(const Transport& transport, const Fleet& fleet,
                                         const std::vector<NodeId>& places,
                                         const std::function<double(ArcId)>& empty_cost, legs::PathWork& work,
                                         const StopToken& stop_token);

    /// For vehicles that are free in a period. The soonest first, and so the cheapest last.
    [[nodiscard]] std::span<const Option> options(int from, int to, Period time) const {
        if (time >= horizon_) return {};
        const std::size_t at = cell(from, to, std::max(time, 0));
        return {options_.data() + first_[at], options_.data() + first_[at + 1]};
    }
    /// `never` if there is none.
    [[nodiscard]] Period arrival(int from, int to, Period time) const {
        const std::span<const Option> all = options(from, to, time);
        return all.empty() ? never : all.front().arrive;
    }
    /// The last period in which vehicles can leave to be there by `time`, or `-never`.
    [[nodiscard]] Period departure(int from, int to, Period time) const {
        return time < 0 ? -never : departures_[cell(from, to, std::min(time, horizon_ - 1))];
    }
    /// Of the cheapest that is in time. 0 if none is.
    [[nodiscard]] double cost(int from, int to, Period since, Period until) const {
        double least = 0;
        for (const Option& option : options(from, to, since)) {
            if (option.arrive <= until) least = option.cost;
        }
        return least;
    }

private:
    [[nodiscard]] std::size_t cell(int from, int to, Period time) const {
        return (to * sources_ + from) * horizon_ + time;
    }
    /// Each cell is added in turn, with any of its options.
    void add_cell(std::vector<Option>& candidates);
    void add_departures(int from, int to);

    std::size_t sources_ = 0;
    Period horizon_ = 0;
    std::vector<int> first_{0};
    std::vector<Option> options_;
    std::vector<Period> departures_;
};

}  // namespace muster::lns
