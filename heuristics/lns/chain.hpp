#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "muster/heuristics/lns/guidance.hpp"
#include "muster/heuristics/lns/move_picker.hpp"

namespace muster::lns {

/// How one run of annealing goes. Temperatures are parts of a convoy's cost.
struct Cooling {
    std::int64_t ticks = 0;
    double hot = 0, cold = 0;
    Guidance guidance{};
};

/// Simulated annealing on one board, whose moves are those of the neighbourhoods.
class Chain {
public:
    Chain(Board start, const Cooling& cooling, MovePicker picker, const AnnealingTuning& tuning, std::uint64_t seed);
    Chain(const Chain&) = delete;
    Chain& operator=(const Chain&) = delete;

    /// Goes on until ticks() has reached `until`.
    void advance(std::int64_t until, const StopToken& stop_token);
    /// From now on the overflow of idle vehicles costs this much. The best board so far is forgotten.
    void fine_crowding(double weight);

    [[nodiscard]] std::int64_t ticks() const { return (board_.steps() - first_step_) / steps_per_tick; }
    [[nodiscard]] const Board& board() const { return board_; }
    [[nodiscard]] const MovePicker& picker() const { return picker_; }
    /// The cheapest board without a violation since the last call, if there was one below all before.
    std::optional<Board> take_best();

private:
    [[nodiscard]] double done() const;
    [[nodiscard]] double temperature() const;
    void try_move(double temperature);
    void redispatch();
    void note_best();

    Board board_;
    Cooling cooling_;
    MovePicker picker_;
    const AnnealingTuning& tuning_;
    Random random_;
    Editor editor_;
    Weights weights_;
    std::int64_t first_step_, next_flow_ = 0, next_copy_ = 0;
    Board best_;
    double best_cost_ = infinity;
    bool best_is_new_ = false;
};

}  // namespace muster::lns
