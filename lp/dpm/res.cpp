#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/dpm/choices.hpp"
#include "muster/lp/dpm/dpm.hpp"
#include "muster/lp/dpm/splits.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::dpm {
namespace {

/// Rounds one count at a time, and lets the LP repair the loads and the flows around it.
class Dive {
public:
    /// It gives up once `work` reaches the ticks of `limits`.
    Dive(const Model& model, const LpLimits& limits, Work& work)
        : model_(model), simplex_(model.program), limits_(limits), work_(work) {}

    [[nodiscard]] std::span<const double> values() const { return simplex_.values(); }

    bool solve() {
        LpLimits left = limits_;
        left.ticks -= work_.ticks;
        if (left.ticks <= 0) return false;
        const LpResult result = simplex_.solve(left);
        work_ += result.work;
        return result.status == LpStatus::optimal;
    }

    /// From a solved LP to whole values. A generous dive rounds vehicles up, which costs more and seldom gets stuck.
    bool make_whole(bool generous) {
        const DpmTuning& tuning = model_.setting->tuning;
        for (int dead_ends = 0; const Tally* tally = next_fractional();) {
            if (std::ssize(trail_) > tuning.roundings_per_count * std::ssize(model_.tallies)) return false;
            const int column = tally->column;
            const LinearProgram& program = simplex_.program();
            Rounding& rounding = trail_.emplace_back(Rounding{{column, program.lower[column], program.upper[column]}});
            rounding.floor = std::floor(values()[column]);
            rounding.up = prefers_up(*tally, rounding, generous);
            impose(rounding.bounds());
            while (!solve())
                if (++dead_ends > tuning.dead_ends || !turn_back()) return false;
        }
        return true;
    }

    /// Undoes a dive that gave up. False if it had instead tried everything.
    bool restart() {
        if (trail_.empty()) return false;
        for (; !trail_.empty(); trail_.pop_back()) impose(trail_.back().before);
        return solve();
    }

private:
    struct Rounding {
        Simplex::BoundChange before;
        double floor = 0;
        bool up = true, second_try = false;

        [[nodiscard]] Simplex::BoundChange bounds() const {
            return {before.column, up ? floor + 1 : before.lower, up ? before.upper : floor};
        }
    };

    void impose(const Simplex::BoundChange& bounds) { simplex_.set_bounds(bounds.column, bounds.lower, bounds.upper); }

    /// Of the first topic that has any, the count that is nearest to its next whole number.
    [[nodiscard]] const Tally* next_fractional() const {
        const Tally* best = nullptr;
        double best_fraction = tolerance::integer;
        for (const Tally& tally : model_.tallies) {
            if (best != nullptr && tally.subject.topic != best->subject.topic) break;
            const double fraction = values()[tally.column] - std::floor(values()[tally.column]);
            if (fraction <= best_fraction || fraction >= 1 - tolerance::integer) continue;
            best = &tally;
            best_fraction = fraction;
        }
        return best;
    }

    bool prefers_up(const Tally& tally, Rounding rounding, bool generous) {
        if (tally.subject.topic == Topic::quantity) return values()[tally.column] - rounding.floor >= 0.5;
        if (generous || tally.subject.topic > Topic::quantity) return true;
        std::array<double, 2> bounds{};
        for (const bool up : {false, true}) {
            rounding.up = up;
            const LpResult side = simplex_.probe(std::array{rounding.bounds()}, limits_);
            work_ += side.work;
            bounds[up ? 1 : 0] = side.bound;
        }
        return bounds[1] <= bounds[0];
    }

    bool turn_back() {
        for (; !trail_.empty() && trail_.back().second_try; trail_.pop_back()) impose(trail_.back().before);
        if (trail_.empty()) return false;
        trail_.back().second_try = true;
        trail_.back().up = !trail_.back().up;
        impose(trail_.back().bounds());
        return true;
    }

    const Model& model_;
    Simplex simplex_;
    LpLimits limits_;
    Work& work_;
    std::vector<Rounding> trail_;
};

/// Returns whether a capacity is violated by the plan that was found without them.
bool attempt(const Transport& transport, const Timetable& timetable, bool capacities, double cutoff,
             const StopToken& stop_token, std::int64_t most_ticks, ResResult& result) {
    const auto setting =
        std::make_shared<const Setting>(transport, ModelOptions{Purpose::timetable, false, capacities});
    Routes routes = follow(*setting, timetable, stop_token);
    result.work.ticks += static_cast<std::int64_t>(routes.links());
    if (!Choices(routes).narrow(routes, stop_token)) return false;
    const Model model = build_model(setting, std::move(routes), stop_token);
    result.work.ticks += model.ticks;
    Dive dive(model, {.cutoff = cutoff / transport.cost_unit, .ticks = most_ticks, .stop_token = stop_token},
              result.work);
    if (!dive.solve()) return false;
    if (!dive.make_whole(false) && !(dive.restart() && dive.make_whole(true))) return false;
    std::optional<Solution> solution = checked_solution(model, dive.values(), "res", result.work);
    if (!solution) return true;
    if (solution->objective < cutoff) result.solution = std::move(solution);
    return false;
}

}  // namespace
}  // namespace muster::dpm

namespace muster {

ResResult solve_res(const Transport& transport, const Timetable& timetable, double cutoff, const StopToken& stop_token,
                    std::int64_t most_ticks) {
    ResResult result;
    try {
        // Without capacities only the cheapest empty runs are needed. That LP is tiny, and most often settles it.
        if (dpm::attempt(transport, timetable, false, cutoff, stop_token, most_ticks, result))
            dpm::attempt(transport, timetable, true, cutoff, stop_token, most_ticks, result);
    } catch (const dpm::Interrupted&) {
        result.solution.reset();
    }
    return result;
}

}  // namespace muster
