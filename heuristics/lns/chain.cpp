#include "muster/heuristics/lns/chain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster::lns {
namespace {

/// The temperature and the weights are set this often.
constexpr int moves_per_stage = 16;
/// A chain that starts from no plan has its fines so many times higher at first.
constexpr double haste_to_mend = 10;
/// Copying a board takes about so many steps for each service, and may take one part in eight of the work.
constexpr std::int64_t copying_steps = 60, steps_per_copying_step = 8;

}  // namespace

Chain::Chain(Board start, const Cooling& cooling, MovePicker picker, const AnnealingTuning& tuning, std::uint64_t seed)
    : board_(std::move(start)),
      cooling_(cooling),
      picker_(std::move(picker)),
      tuning_(tuning),
      random_(seed),
      editor_(board_, random_, tuning.moves),
      first_step_(board_.steps()),
      best_(board_) {
    weights_.fine = tuning.fine * (board_.violation() > 0 ? haste_to_mend : 1);
}

void Chain::fine_crowding(double weight) {
    weights_.crowding = weight;
    board_.count_idle_vehicles(weight > 0);
    best_cost_ = infinity;
}

std::optional<Board> Chain::take_best() {
    return std::exchange(best_is_new_, false) ? std::optional(best_) : std::nullopt;
}

double Chain::done() const { return std::min(1.0, static_cast<double>(ticks()) / static_cast<double>(cooling_.ticks)); }

double Chain::temperature() const {
    const Catalog& catalog = board_.catalog();
    const double scale = std::max(board_.score().cost() / catalog.convoys(), tolerance::cost * catalog.convoy_cost);
    return scale * cooling_.hot * std::pow(cooling_.cold / cooling_.hot, done());
}

void Chain::advance(std::int64_t until, const StopToken& stop_token) {
    while (ticks() < until && !stop_token.requested()) {
        const double heat = temperature();
        if (board_.steps() >= next_flow_) redispatch();
        int violated = 0;
        for (int move = 0; move < moves_per_stage; ++move) {
            try_move(heat);
            violated += board_.violation() > 0 ? 1 : 0;
        }
        // Strategic oscillation: the chain may break rules for a while, but ever more dearly.
        weights_.fine =
            std::clamp(weights_.fine * (violated > moves_per_stage / 2 ? 1.05 : 0.99), tuning_.fine / 2, 1e3);
    }
    if (ticks() >= cooling_.ticks) redispatch();
    next_copy_ = 0;
    note_best();
}

void Chain::try_move(double temperature) {
    const auto [neighbourhood, size] = picker_.pick(random_);
    const std::int64_t first_step = board_.steps();
    const Board::Mark mark = board_.mark();
    const double before = weights_.of(board_);
    const double limit = before - temperature * std::log(1 - random_.fraction());
    editor_.begin(weights_, limit);
    const bool accepted = neighbourhoods()[neighbourhood].move(editor_, size) && weights_.of(board_) <= limit;
    if (!accepted) board_.undo(mark);
    board_.commit();
    board_.add_steps(200);
    // Moves that only go to and fro on the guide's prices earn nothing.
    const double gain = (before - mark.score.guided) - (weights_.of(board_) - board_.score().guided);
    picker_.record(accepted, gain > tolerance::cost * before ? gain : 0, board_.steps() - first_step);
    if (accepted) note_best();
}

void Chain::redispatch() {
    const std::int64_t first_step = board_.steps();
    std::vector<std::vector<Demand>> duals;
    for (int fleet = 0; fleet < std::ssize(board_.catalog().fleets); ++fleet) {
        const Board::Mark mark = board_.mark();
        const double before = weights_.of(board_);
        duals.push_back(editor_.redispatch(fleet));
        // The flow knows no capacities.
        if (weights_.of(board_) > before * (1 + tolerance::cost)) board_.undo(mark);
        board_.commit();
    }
    editor_.supply_all();
    board_.commit();
    board_.set_guide(next_guide(board_, duals, cooling_.guidance, done(), tuning_));
    next_flow_ = board_.steps() +
                 static_cast<std::int64_t>(tuning_.flow_period * static_cast<double>(board_.steps() - first_step));
    next_copy_ = 0;
    note_best();
}

void Chain::note_best() {
    const double cost = board_.score().cost() + weights_.crowding * board_.score().overflow.idle;
    if (cost >= best_cost_ * (1 - tolerance::cost) || board_.violation() > 0 || board_.steps() < next_copy_) return;
    best_ = board_;
    best_cost_ = cost;
    best_is_new_ = true;
    board_.add_steps(copying_steps * board_.open_services());
    next_copy_ = board_.steps() + steps_per_copying_step * copying_steps * board_.open_services();
}

}  // namespace muster::lns
