#include "muster/lp/clp_solver.hpp"

#include <ClpDualRowSteepest.hpp>
#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpPackedMatrix.hpp>
#include <ClpPresolve.hpp>
#include <ClpSimplexDual.hpp>
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

namespace muster {
namespace {

// CLP's packed options and status codes, by name.
constexpr int keep_work_areas = 1, reuse_work_areas = 1 | 2 | 4;
constexpr unsigned always_make_ray = 32U | 2097152U, no_sanity_checks = 128U, no_early_refactorisation = 2048U,
                   in_fast_dual = 16384U, skip_basic_columns = 131072U;
constexpr int perturb_at_once = 50, perturb_when_stuck = 100;
constexpr int exact_weights = 1, before_factorisation = 1, after_factorisation = 2, list_infeasible_rows = 3;
constexpr int clp_iterating = -1, clp_optimal = 0, clp_infeasible = 1, clp_unbounded = 2;

/// CLP sees a typical cost as this, so that its dual tolerance of 1e-7 is about 1e-10 of the costs.
constexpr double typical_clp_cost = 1024;
constexpr double strict_tolerance = 1e-9;
/// CLP's running objective includes its perturbations. Stopping this much past the cutoff leaves room for the proof.
constexpr double cutoff_margin = 1e-7;
/// Exact steepest-edge weights cost a solve for each row. Up to this size, the pivots that probes save repay that.
constexpr int most_rows_for_exact_weights = 600;
/// Within this many pivots CLP ends without a fresh factorisation. Simplex checks its answer anyway.
constexpr int trusted_pivots = 60;

double to_clp(double bound) { return std::clamp(bound, -COIN_DBL_MAX, COIN_DBL_MAX); }

/// Counts the work of one call, and ends the call at its limits. The tick formulas are fitted to microseconds.
struct Meter {
    LpLimits limits;  ///< With the cutoff in CLP's costs.
    double ticks = 0;
    int pivots = 0;
    std::optional<LpStatus> halt;
    std::vector<double> duals;  ///< At the halt. The dual method keeps them up to date only in its work areas.

    void count_passes(const ClpSimplex& model, double passes) {
        ticks +=
            passes * (1 + 0.02 * model.numberRows() + 0.006 * model.numberColumns() + 0.002 * model.getNumElements());
    }
    void count_pivot(const ClpSimplex& model) {
        ++pivots;
        const ClpFactorization& factors = *model.factorization();
        const int fill = factors.numberElementsL() + factors.numberElementsU() + factors.numberElementsR();
        const double sweep = 0.01 * model.numberRows() + 0.003 * model.numberColumns() + 0.005 * fill;
        // In a large program, a pivot touches a smaller part of it.
        ticks += 1 + std::min(sweep, std::sqrt(50 * sweep));
    }
    [[nodiscard]] bool spent() const {
        return pivots >= limits.pivots || ticks >= static_cast<double>(limits.ticks) || limits.stop.requested();
    }
};

std::vector<double> working_duals(const ClpSimplex& model) {
    std::vector<double> duals(model.djRegion(0), model.djRegion(0) + model.numberRows());
    if (const double* scale = model.rowScale()) {
        for (int row = 0; row < model.numberRows(); ++row) duals[row] *= scale[row];
    }
    return duals;
}

class Watcher final : public ClpEventHandler {
public:
    explicit Watcher(Meter& meter) : meter_(&meter) {}
    [[nodiscard]] ClpEventHandler* clone() const override { return new Watcher(*this); }

    int event(Event which) override {
        constexpr int go_on = -1;
        if (which == endOfFactorization) meter_->count_passes(*model_, 2);
        if (which != endOfIteration) return go_on;
        meter_->count_pivot(*model_);
        const bool dual = model_->algorithm() < 0;
        if (dual && model_->objectiveValue() > meter_->limits.cutoff) {
            meter_->halt = LpStatus::cut_off;
        } else if (meter_->spent()) {
            meter_->halt = LpStatus::unfinished;
        } else {
            return go_on;
        }
        if (dual) meter_->duals = working_duals(*model_);
        return 0;
    }

private:
    Meter* meter_;
};

/// Copying an empty model is much cheaper than making one, which builds CLP's tables of messages.
const ClpSimplexDual& blank_model() {
    static const ClpSimplexDual blank;
    return blank;
}

}  // namespace

/// Derives from CLP's dual simplex to reach its work areas.
class ClpSolver::Core : public ClpSimplexDual {
public:
    Core(const LinearProgram& program, const ClpSettings& settings)
        : ClpSimplexDual(blank_model()), cost_scale_(typical_clp_cost / settings.typical_cost) {
        setLogLevel(0);
        gutsOfLoadModel(program.rows(), program.columns(), program.lower.data(), program.upper.data(),
                        program.cost.data(), program.row_lower.data(), program.row_upper.data());
        matrix_ = new ClpPackedMatrix(new CoinPackedMatrix(true, program.rows(), program.columns(),
                                                           program.start.back(), program.value.data(),
                                                           program.row.data(), program.start.data(), nullptr));
        createStatus();
        for (double& cost : std::span(objective(), program.cost.size())) cost *= cost_scale_;
        if (!settings.scale) scaling(0);
        if (settings.strict) {
            setPrimalTolerance(strict_tolerance);
            setDualTolerance(strict_tolerance);
        }
        setSpecialOptions(always_make_ray | (settings.strict ? 0 : no_sanity_checks | no_early_refactorisation));
        dontFactorizePivots_ = trusted_pivots;
        const Watcher watcher(meter_);
        passInEventHandler(&watcher);
    }

    /// Call before any change to the model. Only a change of bounds leaves the factorisation good.
    void touch(bool keeps_factorisation) {
        if (mark_) finish(keep_work_areas);
        mark_.reset();
        optimal_ = false;
        factorised_ = factorised_ && keeps_factorisation;
    }

    ClpClaim solve(const LpLimits& limits, LpAlgorithm algorithm) {
        touch(true);
        start_meter(limits);
        meter_.count_passes(*this, factorised_ ? 4 : 12);
        if (!factorised_ || algorithm == LpAlgorithm::presolved) drop_work_areas();
        const int options = factorised_ ? reuse_work_areas : keep_work_areas;
        // A slack basis is far from the optimum, and very degenerate.
        setPerturbation(has_basis ? perturb_when_stuck : perturb_at_once);
        if (algorithm == LpAlgorithm::presolved) {
            solve_presolved();
        } else if (algorithm == LpAlgorithm::primal) {
            ClpSimplex::primal(0, options);
        } else {
            ClpSimplex::dual(0, options);
        }
        has_basis = true;
        ClpClaim claim = make_claim(meter_.halt.value_or(claimed_status()),
                                    meter_.duals.empty() ? std::vector(dual_, dual_ + numberRows_) : meter_.duals);
        if (claim.status == LpStatus::infeasible && ray_ != nullptr) claim.ray.assign(ray_, ray_ + numberRows_);
        optimal_ = factorised_ = claim.status == LpStatus::optimal;
        return claim;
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
        for (auto change = undo.rbegin(); change != undo.rend(); ++change) {
            columnLower_[change->column] = change->lower;
            columnUpper_[change->column] = change->upper;
        }
        restore(*mark_);
        return claim;
    }

    bool has_basis = false;

private:
    /// The work areas at an optimum.
    struct Mark {
        explicit Mark(const Core& core)
            : factors(*core.factorization_),
              pricing(core.dualRowPivot_->clone()),
              solution(core.copy(core.solution_)),
              reduced_costs(core.copy(core.dj_)),
              lower(core.copy(core.lower_)),
              upper(core.copy(core.upper_)),
              cost(core.copy(core.cost_)),
              status(core.copy(core.status_)),
              basics(core.pivotVariable_, core.pivotVariable_ + core.numberRows_),
              fake_bounds(core.numberFake_),
              findings(core.moreSpecialOptions_),
              acceptable_pivot(core.acceptablePivot_) {}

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

    /// CLP would keep some of them at their old size after new rows, and write past their end.
    void drop_work_areas() {
        constexpr int work_areas_only = 2;
        gutsOfDelete(work_areas_only);
        whatsChanged_ = 0;
    }

    void start_meter(const LpLimits& limits) {
        meter_ = {};
        meter_.limits = limits;
        if (std::isfinite(limits.cutoff)) {
            meter_.limits.cutoff = (limits.cutoff + cutoff_margin * std::abs(limits.cutoff)) * cost_scale_;
        }
    }

    [[nodiscard]] LpStatus claimed_status() const {
        if (problemStatus_ == clp_optimal) return LpStatus::optimal;
        if (problemStatus_ == clp_infeasible) return LpStatus::infeasible;
        return problemStatus_ == clp_unbounded ? LpStatus::unbounded : LpStatus::failed;
    }

    [[nodiscard]] ClpClaim make_claim(LpStatus status, std::vector<double> duals) const {
        for (double& dual : duals) dual /= cost_scale_;
        return {status, std::move(duals), {}, {std::llround(meter_.ticks), 1, meter_.pivots}};
    }

    /// CLP's own initialSolve() cannot be stopped in its crash phases, so this runs presolve and the dual method alone.
    void solve_presolved() {
        constexpr int passes = 5;
        meter_.count_passes(*this, 60);
        ClpPresolve presolve;
        const std::unique_ptr<ClpSimplex> small(presolve.presolvedModel(*this, 1e-8, false, passes));
        if (small && small->getNumElements() > 0) {
            const double cutoff = std::exchange(meter_.limits.cutoff, infinity);
            small->setPerturbation(perturb_at_once);
            small->dual();
            meter_.limits.cutoff = cutoff;
            meter_.duals.clear();
            if (meter_.halt && meter_.limits.stop.requested()) return;
        } else if (small) {
            small->dual();
        }
        const bool solved = small && small->isProvenOptimal();
        if (small) presolve.postsolve(true);
        if (meter_.halt) return;
        if (solved) {
            setPerturbation(perturb_when_stuck);
            ClpSimplex::primal(1, keep_work_areas);
        } else {
            ClpSimplex::dual(0, keep_work_areas);  // Only the whole program gives a ray that can be checked.
        }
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

    /// The pivoting loop may leave in mid-pivot, and CLP's other functions assert that these are empty.
    void clear_scratch_vectors() {
        for (const auto& vectors : {std::span(rowArray_), std::span(columnArray_)}) {
            for (CoinIndexedVector* vector : vectors) {
                if (vector != nullptr) vector->clear();
            }
        }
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

    double cost_scale_;
    Meter meter_;
    bool factorised_ = false, optimal_ = false;
    std::unique_ptr<Mark> mark_;
};

ClpSolver::ClpSolver(const LinearProgram& program, const ClpSettings& settings)
    : core_(std::make_unique<Core>(program, settings)) {}

ClpSolver::~ClpSolver() = default;

void ClpSolver::set_bounds(int column, double lower, double upper) {
    core_->touch(true);
    core_->columnLower()[column] = to_clp(lower);
    core_->columnUpper()[column] = to_clp(upper);
}

void ClpSolver::add_rows(std::span<const SparseRow> rows) {
    core_->touch(false);
    std::vector<double> lower;
    std::vector<double> upper;
    std::vector<double> values;
    std::vector<int> starts{0};
    std::vector<int> columns;
    for (const SparseRow& row : rows) {
        lower.push_back(to_clp(row.lower));
        upper.push_back(to_clp(row.upper));
        for (const Entry& entry : row.entries) {
            columns.push_back(entry.index);
            values.push_back(entry.value);
        }
        starts.push_back(static_cast<int>(columns.size()));
    }
    core_->addRows(static_cast<int>(rows.size()), lower.data(), upper.data(), starts.data(), columns.data(),
                   values.data());
}

void ClpSolver::set_basis(const Basis& basis) {
    core_->touch(false);
    core_->has_basis = true;
    const auto set = [&](int index, BasisStatus status, double lower, double upper, double& value) {
        const bool has_lower = lower > -COIN_DBL_MAX;
        const bool has_upper = upper < COIN_DBL_MAX;
        const bool up = has_upper && (status == BasisStatus::at_upper || !has_lower);
        const ClpSimplex::Status low = has_lower ? ClpSimplex::atLowerBound : ClpSimplex::isFree;
        const ClpSimplex::Status nonbasic = up ? ClpSimplex::atUpperBound : low;
        core_->statusArray()[index] = status == BasisStatus::basic ? ClpSimplex::basic : nonbasic;
        value = has_lower ? lower : 0;
        if (up) value = upper;
    };
    const int columns = core_->numberColumns();
    for (int column = 0; column < columns; ++column) {
        set(column, basis.columns[column], core_->columnLower()[column], core_->columnUpper()[column],
            core_->primalColumnSolution()[column]);
    }
    for (int row = 0; row < core_->numberRows(); ++row) {
        set(columns + row, basis.rows[row], core_->rowLower()[row], core_->rowUpper()[row],
            core_->primalRowSolution()[row]);
    }
}

Basis ClpSolver::basis() const {
    const auto get = [&](int index) {
        const ClpSimplex::Status status = core_->getStatus(index);
        if (status == ClpSimplex::basic) return BasisStatus::basic;
        return status == ClpSimplex::atUpperBound ? BasisStatus::at_upper : BasisStatus::at_lower;
    };
    const int columns = core_->numberColumns();
    Basis basis{std::vector<BasisStatus>(columns), std::vector<BasisStatus>(core_->numberRows())};
    for (int column = 0; column < columns; ++column) basis.columns[column] = get(column);
    for (int row = 0; row < core_->numberRows(); ++row) basis.rows[row] = get(columns + row);
    return basis;
}

std::span<const double> ClpSolver::values() const {
    return {core_->getColSolution(), static_cast<std::size_t>(core_->numberColumns())};
}

ClpClaim ClpSolver::solve(const LpLimits& limits, LpAlgorithm algorithm) {
    try {
        return core_->solve(limits, algorithm);
    } catch (const CoinError&) {
        return {LpStatus::failed, std::vector<double>(core_->numberRows()), {}, {}};
    }
}

ClpClaim ClpSolver::probe(std::span<const Simplex::BoundChange> changes, const LpLimits& limits) {
    return core_->probe(changes, limits);
}

}  // namespace muster
