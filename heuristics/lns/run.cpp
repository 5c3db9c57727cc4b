#include "muster/heuristics/lns/run.hpp"

#include <algorithm>
#include <utility>

#include "muster/heuristics/board/plan_of.hpp"
#include "muster/lp/plans/fixed_timetable.hpp"

namespace muster::lns {
namespace {

/// Where capacities matter, a run tries its best board so many times, to learn soon if its idle vehicles have no room.
constexpr std::int64_t tries_for_room = 8;
constexpr double most_crowding = 2;

double cost_of(const Board& board) { return board.score().cost() * board.catalog().transport().cost_unit; }

}  // namespace

Run::Run(Start start, const Cooling& cooling, std::string source, const AnnealingTuning& tuning, std::uint64_t seed)
    : chain_(std::move(start.board), cooling, std::move(start.picker), tuning, seed),
      length_(cooling.ticks),
      source_(std::move(source)),
      tuning_(tuning),
      crowding_(start.crowding) {
    chain_.fine_crowding(crowding_);
}

std::optional<Solution> Run::advance(std::int64_t ticks, double cutoff, const StopToken& stop_token, Work& work) {
    const std::int64_t end = std::min(length_, chain_.ticks() + ticks);
    const std::int64_t step = chain_.board().occupancy().matters() ? 1 + length_ / tries_for_room : ticks;
    std::optional<Solution> plan;
    while (chain_.ticks() < end && !stop_token.requested()) {
        const std::int64_t before = chain_.ticks();
        chain_.advance(std::min(end, before + step), stop_token);
        if (std::optional<Solution> found = plan_of_best(plan ? plan->objective : cutoff, work))
            plan = std::move(found);
        work.ticks += chain_.ticks() - before;
    }
    return plan;
}

std::optional<Solution> Run::plan_of_best(double cutoff, Work& work) {
    std::optional<Board> board = chain_.take_best();
    if (!board) return std::nullopt;
    legs::WrittenPlan plan;
    if (cost_of(*board) < cutoff) {
        plan = plan_of(*board, source_, work);
        lacked_room_ |= plan.lacked_room;
        if (plan.lacked_room) crowding_ = std::clamp(2 * crowding_, tuning_.crowding, most_crowding);
        if (!plan.solution) {
            chain_.fine_crowding(crowding_);
            return std::nullopt;
        }
    }
    best_ = std::move(board);
    return plan.solution && plan.solution->objective < cutoff ? std::move(plan.solution) : std::nullopt;
}

bool Run::is_near(double cost) const { return best_ && cost_of(*best_) <= cost * (1 + tuning_.polishing_margin); }

std::optional<Solution> Run::polish(double cutoff, const StopToken& stop_token, Work& work) const {
    if (!best_) return std::nullopt;
    const legs::TimetableRequest request{
        .effort = legs::Effort::quick, .cutoff = cutoff, .dive_ticks = length_ / 8, .stop_token = stop_token};
    return legs::best_plan_for(best_->catalog().base, timetable_of(*best_), request, work).solution;
}

}  // namespace muster::lns
