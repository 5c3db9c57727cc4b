#pragma once

#include <ClpDualRowSteepest.hpp>
#include <ClpSimplexDual.hpp>
#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "muster/lp/clp/clp_solver.hpp"
#include "muster/lp/clp/meter.hpp"
#include "muster/support/tolerances.hpp"

namespace muster::clp {

// CLP's packed options and status codes, by name.
inline constexpr int keep_work_areas = 1, reuse_work_areas = 1 | 2 | 4;
inline constexpr unsigned always_make_ray = 32U | 2097152U, no_sanity_checks = 128U, no_early_refactorisation = 2048U,
                          in_fast_dual = 16384U, skip_basic_columns = 131072U;
inline constexpr int perturb_at_once = 50, perturb_when_stuck = 100;
inline constexpr int exact_weights = 1, before_factorisation = 1, after_factorisation = 2, list_infeasible_rows = 3;
inline constexpr int clp_iterating = -1, clp_optimal = 0, clp_infeasible = 1, clp_unbounded = 2;

/// CLP's running objective includes its perturbations. Stopping this much past the cutoff leaves room for the proof.
inline constexpr double cutoff_margin = tolerance::cost_between_lps;
/// Exact steepest-edge weights cost a solve for each row. Up to this size, the pivots that probes save repay that.
inline constexpr int most_rows_for_exact_weights = 600;

/// A solve that takes more steps than this is cycling. A sound one takes a few for each row.
inline constexpr std::int64_t least_step_limit = 1000, steps_per_variable = 50;

inline double to_clp(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// A CLP model that can look at a child and come back. It derives from CLP's dual simplex to reach the work areas.
class Prober : public ClpSimplexDual {
public:
    /// Call before any change to the model. Only a change of bounds leaves the factorisation good.
    void touch(bool keeps_factorisation) {
        if (mark_) finish(keep_work_areas);
        mark_.reset();
        optimal_ = false;
        factorised_ = factorised_ && keeps_factorisation;
        kept_factors_ = kept_factors_ && keeps_factorisation;
    }

    ClpClaim probe(std::span<const Simplex::BoundChange> changes, const LpLimits& limits) {
        start_meter(limits);
        if (!optimal_ || (!mark_ && !mark())) return {};
        if (!std::ranges::all_of(changes, [&](const auto& change) { return is_plain(change.column); })) return {};
        meter_.count_passes(*this, 2);
        std::vector<Simplex::BoundChange> undo;
        bool moved = false;
        for (const auto& change : changes) {
            undo.push_back({change.column, columnLower_[change.column], columnUpper_[change.column]});
            moved = tighten(change) || moved;
        }
        if (moved) computePrimals(rowActivityWork_, columnActivityWork_);
        ClpClaim claim = pivot();
        std::ranges::reverse(undo);  // A column may have changed twice.
        for (const auto& change : undo) {
            columnLower_[change.column] = change.lower;
            columnUpper_[change.column] = change.upper;
        }
        restore(*mark_);
        return claim;
    }

protected:
    Prober(const ClpSimplexDual& blank, double cost_scale) : ClpSimplexDual(blank), cost_scale_(cost_scale) {}

    void start_meter(const LpLimits& limits) {
        meter_ = {};
        meter_.limits = limits;
        meter_.steps_left = least_step_limit + steps_per_variable * (numberRows_ + numberColumns_);
        if (std::isfinite(limits.cutoff)) {
            meter_.limits.cutoff = (limits.cutoff + cutoff_margin * std::abs(limits.cutoff)) * cost_scale_;
        }
    }

    [[nodiscard]] ClpClaim make_claim(LpStatus status, std::vector<double> duals) const {
        for (double& dual : duals) dual /= cost_scale_;
        return {status, std::move(duals), {}, {std::llround(meter_.ticks), 1, meter_.pivots}};
    }

    /// The pivoting loop may leave in mid-pivot, and CLP's other functions assert that these are empty.
    void clear_scratch_vectors() {
        for (const auto& vectors : {std::span(rowArray_), std::span(columnArray_)}) {
            for (CoinIndexedVector* vector : vectors) {
                if (vector != nullptr) vector->clear();
            }
        }
    }

    double cost_scale_;
    Meter meter_;
    bool factorised_ = false, optimal_ = false;
    bool kept_factors_ = false;  ///< Columns were added, and nothing else. Only the factorisation is still good.

private:
    /// The work areas at an optimum.
    struct Mark {
        explicit Mark(const Prober& model)
            : factors(*model.factorization_),
              pricing(model.dualRowPivot_->clone()),
              solution(model.copy(model.solution_)),
              reduced_costs(model.copy(model.dj_)),
              lower(model.copy(model.lower_)),
              upper(model.copy(model.upper_)),
              cost(model.copy(model.cost_)),
              status(model.copy(model.status_)),
              basics(model.pivotVariable_, model.pivotVariable_ + model.numberRows_),
              fake_bounds(model.numberFake_),
              findings(model.moreSpecialOptions_),
              acceptable_pivot(model.acceptablePivot_) {}

        ClpFactorization factors;
        std::unique_ptr<ClpDualRowPivot> pricing;
        std::vector<double> solution, reduced_costs, lower, upper, cost;
        std::vector<unsigned char> status;
        std::vector<int> basics;
        int fake_bounds;
        int findings;  ///< Such as that no nonbasic column is free.
        double acceptable_pivot;
    };

    template <class Value>
    [[nodiscard]] std::vector<Value> copy(const Value* area) const {
        return {area, area + numberRows_ + numberColumns_};
    }

    bool mark() {
        meter_.count_passes(*this, 4);
        setPerturbation(perturb_when_stuck);
        algorithm_ = -1;
        if (startupSolve(0, nullptr, reuse_work_areas) != 0) {
            optimal_ = factorised_ = false;
            return false;
        }
        if (numberRows_ <= most_rows_for_exact_weights) {
            ClpDualRowSteepest exact(exact_weights);
            setDualRowPivotAlgorithm(exact);
            meter_.ticks += 0.008 * numberRows_ * numberRows_;
        }
        dualRowPivot_->saveWeights(this, before_factorisation);
        dualRowPivot_->saveWeights(this, after_factorisation);
        mark_ = std::make_unique<Mark>(*this);
        problemStatus_ = clp_optimal;
        return true;
    }

    void restore(Mark& mark) {
        std::ranges::copy(mark.solution, solution_);
        std::ranges::copy(mark.reduced_costs, dj_);
        std::ranges::copy(mark.lower, lower_);
        std::ranges::copy(mark.upper, upper_);
        std::ranges::copy(mark.cost, cost_);
        std::ranges::copy(mark.status, status_);
        std::ranges::copy(mark.basics, pivotVariable_);
        setFactorization(mark.factors);
        numberFake_ = mark.fake_bounds;
        moreSpecialOptions_ = mark.findings;
        numberChanged_ = 0;
        acceptablePivot_ = mark.acceptable_pivot;
        problemStatus_ = clp_optimal;
    }

    /// CLP gives an unbounded nonbasic column a bound of its own making, which only its full set-up can change.
    [[nodiscard]] bool is_plain(int column) const {
        return getFakeBound(column) == noFake && getStatus(column) != isFree && getStatus(column) != superBasic;
    }

    /// Returns whether the column's value moved.
    bool tighten(const Simplex::BoundChange& change) {
        const int column = change.column;
        const double scale = columnScale_ != nullptr ? columnScale_[column] : 1;
        columnLower_[column] = to_clp(change.lower);
        columnUpper_[column] = to_clp(change.upper);
        lower_[column] = to_clp(change.lower / scale);
        upper_[column] = to_clp(change.upper / scale);
        if (getStatus(column) == basic) return false;
        const double value = getStatus(column) == atUpperBound ? upper_[column] : lower_[column];
        if (change.lower == change.upper) setStatus(column, isFixed);
        return std::exchange(solution_[column], value) != value;
    }

    /// CLP's bare pivoting loop. Its usual checks before and after cost more than a few pivots, and Simplex has its
    /// own.
    ClpClaim pivot() {
        int& blocked_row = spareIntArray_[3];  // Where CLP notes the row for which it found no entering column.
        const unsigned options = specialOptions_;
        specialOptions_ = (options & ~no_early_refactorisation) | in_fast_dual | skip_basic_columns;
        objectiveValue_ = 0;
        for (int column = 0; column < numberColumns_; ++column) objectiveValue_ += cost_[column] * solution_[column];
        problemStatus_ = clp_iterating;
        numberIterations_ = 0;
        blocked_row = -1;
        progress_.startCheck();
        setDualRowPivotAlgorithm(*mark_->pricing);
        dualRowPivot_->saveWeights(this, list_infeasible_rows);
        double* no_duals = nullptr;
        const int outcome = whileIterating(no_duals, 0);
        clear_scratch_vectors();
        LpStatus status = outcome == 0 ? LpStatus::optimal : LpStatus::unfinished;
        std::vector<double> ray;
        if (blocked_row >= 0) {
            status = LpStatus::infeasible;
            ray = inverse_row(blocked_row);
        } else if (outcome != 0 && !meter_.halt) {
            status = pivot_with_refactorisation(ray);
        }
        specialOptions_ = options;
        ClpClaim claim = make_claim(meter_.halt.value_or(status), working_duals(*this));
        claim.ray = std::move(ray);
        return claim;
    }

    LpStatus pivot_with_refactorisation(std::vector<double>& ray) {
        meter_.count_passes(*this, 6);
        dualRowPivot_->saveWeights(this, before_factorisation);
        if (internalFactorize(1) != 0) return LpStatus::unfinished;
        dualRowPivot_->saveWeights(this, after_factorisation);
        spareIntArray_[3] = -1;
        fastDual(true);
        clear_scratch_vectors();
        if (problemStatus_ == clp_optimal) return LpStatus::optimal;
        if (spareIntArray_[3] < 0 || meter_.halt) return LpStatus::unfinished;
        if (ray_ != nullptr) ray = unscaled(ray_);
        return LpStatus::infeasible;
    }

    std::vector<double> inverse_row(int row) {
        rowArray_[0]->insert(row, 1);
        factorization_->updateColumnTranspose(rowArray_[1], rowArray_[0]);
        std::vector<double> ray = unscaled(rowArray_[0]->denseVector());
        rowArray_[0]->clear();
        return ray;
    }

    [[nodiscard]] std::vector<double> unscaled(const double* by_row) const {
        std::vector<double> result(by_row, by_row + numberRows_);
        for (int row = 0; rowScale_ != nullptr && row < numberRows_; ++row) result[row] *= rowScale_[row];
        return result;
    }

    std::unique_ptr<Mark> mark_;
};

}  // namespace muster::clp
