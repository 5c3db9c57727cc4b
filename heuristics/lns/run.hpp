#pragma once

#include <optional>
#include <string>

#include "muster/engine/relaxation.hpp"
#include "muster/heuristics/lns/chain.hpp"

namespace muster::lns {

/// One run of annealing, which turns its good boards into plans. It goes on in slices, and touches nothing that another
/// run does.
class Run {
public:
    /// What a run takes over from those before it.
    struct Start {
        Board board;
        MovePicker picker;
        double crowding = 0;  ///< See Weights.
    };

    Run(Start start, const Cooling& cooling, std::string source, const AnnealingTuning& tuning, std::uint64_t seed);

    /// Works for about `ticks`, or to its end. Returns a plan that costs less than `cutoff`, if it finds one.
    std::optional<Solution> advance(std::int64_t ticks, double cutoff, const StopToken& stop_token, Work& work);
    /// Whether its best board is so near this cost that polish() may beat it.
    [[nodiscard]] bool is_near(double cost) const;
    /// DPM-RES on the legs: the best loads and flows for the timetable of the run's best board.
    std::optional<Solution> polish(double cutoff, const StopToken& stop_token, Work& work) const;

    [[nodiscard]] bool finished() const { return chain_.ticks() >= length_; }
    [[nodiscard]] const Chain& chain() const { return chain_; }
    /// Its best board so far, unless that is known to give no plan.
    [[nodiscard]] const std::optional<Board>& best() const { return best_; }
    /// The weight of idle vehicles' overflow, if the run has had to raise it; otherwise 0.
    [[nodiscard]] double raised_crowding() const { return lacked_room_ ? crowding_ : 0; }

private:
    std::optional<Solution> plan_of_best(double cutoff, Work& work);

    Chain chain_;
    std::int64_t length_;
    std::string source_;
    const AnnealingTuning& tuning_;
    double crowding_;
    bool lacked_room_ = false;
    std::optional<Board> best_;
};

}  // namespace muster::lns
