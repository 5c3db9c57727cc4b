#pragma once

#include <ClpNonLinearCost.hpp>
#include <ClpPrimalColumnSteepest.hpp>
#include <ClpSimplexPrimal.hpp>
#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "muster/lp/clp/prober.hpp"

namespace muster::clp {

/// A CLP model that can be solved by CLP's bare pivoting loops.
///
/// dual() and primal() factorise and recompute the solution several times over, which costs a tree node as much as its
/// pivots. This does each once, and keeps the factorisation when columns are added. It deals with no trouble at all,
/// and leaves that to those two.
class Pivoter : public Prober {
public:
    /// In the place of touch(), before so many columns are added.
    void make_room(int columns) {
        const bool had_factors = has_factors();
        touch(false);
        kept_factors_ = had_factors;
        for (int& variable : std::span(pivotVariable_, had_factors ? numberRows_ : 0))
            variable += variable >= numberColumns_ ? columns : 0;
    }

protected:
    using Prober::Prober;

    [[nodiscard]] bool has_factors() const { return factorised_ || kept_factors_; }

    /// For a program that CLP does not scale. Returns whether it reached an optimum or the meter's limits.
    bool pivot_to_optimum() {
        const unsigned options = specialOptions_;
        const int more_options = moreSpecialOptions_;
        specialOptions_ = (options & ~no_early_refactorisation) | skip_basic_columns;
        moreSpecialOptions_ |= no_free_variables | no_sparse_solves;
        bool optimal = false;
        bool sound = set_up();
        for (int phase = 0; sound && !optimal && !meter_.halt && put_on_bounds(); ++phase) {
            recompute();
            meter_.count_passes(*this, 1);
            const bool feasible = is_primal_feasible();
            optimal = feasible && is_dual_feasible();
            sound = optimal || (phase < most_phases && (feasible ? run_primal() : run_dual()));
        }
        specialOptions_ = options;
        moreSpecialOptions_ = more_options;
        problemStatus_ = optimal ? clp_optimal : clp_iterating;
        finish(keep_work_areas);
        return optimal || meter_.halt;
    }

private:
    /// The methods take turns, each to mend what the other's tolerances have left.
    static constexpr int most_phases = 6;
    /// The primal method lets values stray past their bounds by more than its tolerance.
    static constexpr double tolerances_of_slack = 4;
    /// Well below the bounds that the dual method makes up.
    static constexpr double largest_value = 1e8;
    /// Both suit programs of up to a few thousand rows, which is all that tree nodes can afford.
    static constexpr int pivots_per_factorisation = 40, no_sparse_solves = 1024;
    static constexpr int no_free_variables = 8;
    static constexpr int all_work_areas = 63, keep_basics = 2, make_up_bounds = 1, restore_bounds = 2;

    [[nodiscard]] int variables() const { return numberColumns_ + numberRows_; }

    bool set_up() {
        const bool had_factors = has_factors();
        factorised_ = kept_factors_ = false;
        algorithm_ = sequenceIn_ = sequenceOut_ = forceFactorization_ = -1;
        problemStatus_ = clp_iterating;
        numberIterations_ = secondaryStatus_ = 0;
        primalTolerance_ = dblParam_[ClpPrimalTolerance];
        dualTolerance_ = dblParam_[ClpDualTolerance];
        factorization_->maximumPivots(pivots_per_factorisation);
        if (!createRim(all_work_areas, true, had_factors ? keep_basics : 0)) return false;
        progress_.fillFromModel(this);
        if (had_factors && pivotVariable_[0] >= 0) return true;
        factorization_->setDefaultValues();
        meter_.count_passes(*this, 4);
        const bool factorised = internalFactorize(0) >= 0;
        numberRefinements_ = 0;
        return factorised;
    }

    /// Each nonbasic variable goes to its nearer bound, as the loops assert. False if one has none.
    bool put_on_bounds() {
        for (int variable = 0; variable < variables(); ++variable) {
            if (getStatus(variable) == basic) continue;
            const bool low = solution_[variable] - lower_[variable] <= upper_[variable] - solution_[variable];
            const double bound = low ? lower_[variable] : upper_[variable];
            if (std::abs(bound) > largest_value) return false;
            solution_[variable] = bound;
            setStatus(variable, lower_[variable] == upper_[variable] ? isFixed : low ? atLowerBound : atUpperBound);
        }
        return true;
    }

    void recompute() {
        computePrimals(rowActivityWork_, columnActivityWork_);
        computeDuals(nullptr);
    }

    bool refactorise() {
        clear_scratch_vectors();
        meter_.count_passes(*this, 3);
        return --meter_.steps_left >= 0 && internalFactorize(1) == 0;
    }

    [[nodiscard]] bool is_primal_feasible() const {
        const double slack = tolerances_of_slack * primalTolerance_;
        return std::ranges::all_of(std::span(pivotVariable_, numberRows_), [&](int variable) {
            return solution_[variable] >= lower_[variable] - slack && solution_[variable] <= upper_[variable] + slack;
        });
    }

    /// Whether a variable would lower the cost by leaving its bound.
    [[nodiscard]] bool pays(int variable) const {
        const Status status = getStatus(variable);
        return (status == atLowerBound && dj_[variable] < -dualTolerance_) ||
               (status == atUpperBound && dj_[variable] > dualTolerance_);
    }

    [[nodiscard]] bool is_dual_feasible() const {
        for (int variable = 0; variable < variables(); ++variable) {
            if (pays(variable)) return false;
        }
        return true;
    }

    /// Makes the basis dual feasible, by costs that turn each wrong reduced cost round.
    void shift_costs() {
        objectiveValue_ = 0;
        for (int variable = 0; variable < variables(); ++variable) {
            if (pays(variable)) {
                dj_[variable] = -dj_[variable];
                cost_[variable] += 2 * dj_[variable];
            }
            objectiveValue_ += cost_[variable] * solution_[variable];
        }
    }

    bool run_dual() {
        int& blocked_row = spareIntArray_[3];
        algorithm_ = -1;
        numberFake_ = numberChanged_ = 0;
        double change = 0;
        changeBounds(make_up_bounds, nullptr, change);
        progress_.startCheck();
        dualRowPivot_->saveWeights(this, before_factorisation);
        bool sound = true;
        while (sound) {
            shift_costs();
            dualRowPivot_->saveWeights(this, after_factorisation);
            problemStatus_ = clp_iterating;
            blocked_row = -1;
            // So the loop never ends the solve by itself.
            numberDualInfeasibilities_ = 1;
            sumDualInfeasibilities_ = 0;
            double* no_duals = nullptr;
            whileIterating(no_duals, 0);
            if (meter_.halt || (pivotRow_ < 0 && blocked_row < 0)) break;
            dualRowPivot_->saveWeights(this, before_factorisation);
            sound = (blocked_row < 0 || factorization_->pivots() > 0) && refactorise();
            if (sound) recompute();
        }
        clear_scratch_vectors();
        sound = sound && numberAtFakeBound() == 0;
        changeBounds(restore_bounds, nullptr, change);
        for (int variable = 0; variable < variables(); ++variable) setFakeBound(variable, noFake);
        createRim4(false);
        return sound;
    }

    /// CLP casts itself in the same way: its classes of methods have no data of their own.
    __attribute__((no_sanitize("vptr"))) int primal_loop() {
        return static_cast<ClpSimplexPrimal*>(static_cast<ClpSimplex*>(this))->whileIterating(0);
    }

    bool run_primal() {
        algorithm_ = 1;
        ClpPrimalColumnSteepest pricing;
        setPrimalColumnPivotAlgorithm(pricing);
        nonLinearCost_ = new ClpNonLinearCost(this);  // CLP owns it, also if the loop throws.
        nonLinearCost_->setAverageTheta(1e3);
        nonLinearCost_->checkInfeasibilities(primalTolerance_);
        numberPrimalInfeasibilities_ = 0;
        progress_.startCheck();
        bool sound = true;
        while (sound) {
            primalColumnPivot_->saveWeights(this, after_factorisation);
            lastGoodIteration_ = numberIterations_;
            problemStatus_ = clp_iterating;
            pivotRow_ = -2;  // There is no pivot to update the weights for.
            if (primal_loop() == 0 || meter_.halt) break;
            primalColumnPivot_->saveWeights(this, before_factorisation);
            sound = lastGoodIteration_ != numberIterations_ && refactorise();
            if (sound) gutsOfSolution(nullptr, nullptr);
        }
        clear_scratch_vectors();
        delete std::exchange(nonLinearCost_, nullptr);
        createRim1(false);
        createRim4(false);
        return sound;
    }
};

}  // namespace muster::clp
