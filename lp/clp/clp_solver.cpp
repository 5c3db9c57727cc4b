#include "muster/lp/clp/clp_solver.hpp"

#include <ClpPackedMatrix.hpp>
#include <ClpPresolve.hpp>
#include <utility>

#include "muster/lp/clp/pivoter.hpp"
#include "muster/lp/clp/steepest_edge.hpp"

namespace muster {

using namespace clp;

namespace {

/// CLP sees a typical cost as this, so that its dual tolerance of 1e-7 is about 1e-10 of the costs.
constexpr double typical_clp_cost = 1024;
/// Settings of CLP: for a second try at an LP whose answer did not hold, and for its presolve.
constexpr double strict_tolerance = 1e-9, presolve_tolerance = 1e-8;
/// Within this many pivots CLP ends without a fresh factorisation. Simplex checks its answer anyway.
constexpr int trusted_pivots = 60;

/// Copying an empty model is much cheaper than making one, which builds CLP's tables of messages.
const ClpSimplexDual& blank_model() {
    static const ClpSimplexDual blank;
    return blank;
}

}  // namespace

class ClpSolver::Core : public Pivoter {
public:
    Core(const LinearProgram& program, const ClpSettings& settings)
        : Pivoter(blank_model(), typical_clp_cost / settings.typical_cost), lean_(!settings.scale && !settings.strict) {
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

    ClpClaim solve(const LpLimits& limits, LpAlgorithm algorithm) {
        touch(true);
        start_meter(limits);
        if (!lean_ || algorithm == LpAlgorithm::presolved || !solve_leanly(algorithm)) solve_fully(algorithm);
        has_basis = true;
        const auto* pricing = dynamic_cast<const LastingPricing*>(dualRowPivot_);
        weights = pricing != nullptr ? pricing->weights() : std::vector<float>();
        ClpClaim claim = make_claim(meter_.halt.value_or(claimed_status()),
                                    meter_.duals.empty() ? std::vector(dual_, dual_ + numberRows_) : meter_.duals);
        if (claim.status == LpStatus::infeasible && ray_ != nullptr) claim.ray.assign(ray_, ray_ + numberRows_);
        optimal_ = factorised_ = claim.status == LpStatus::optimal;
        return claim;
    }

    [[nodiscard]] std::vector<double> scaled(std::vector<double> costs) const {
        for (double& cost : costs) cost *= cost_scale_;
        return costs;
    }

    bool has_basis = false;
    std::vector<float> weights;

private:
    bool solve_leanly(LpAlgorithm algorithm) {
        meter_.count_passes(*this, 2);
        if (!has_factors()) drop_work_areas();
        start_pricing(algorithm);
        return pivot_to_optimum();
    }

    void solve_fully(LpAlgorithm algorithm) {
        meter_.count_passes(*this, factorised_ ? 4 : 12);
        if (!factorised_ || algorithm == LpAlgorithm::presolved) drop_work_areas();
        start_pricing(algorithm);
        const int options = factorised_ ? reuse_work_areas : keep_work_areas;
        // A slack basis is far from the optimum, and very degenerate. But perturbing the primal method's bounds at once
        // can fail one of CLP's assertions.
        setPerturbation(has_basis || algorithm == LpAlgorithm::primal ? perturb_when_stuck : perturb_at_once);
        if (algorithm == LpAlgorithm::presolved) {
            solve_presolved();
        } else if (algorithm == LpAlgorithm::primal) {
            ClpSimplex::primal(0, options);
        } else {
            ClpSimplex::dual(0, options);
        }
    }

    void start_pricing(LpAlgorithm algorithm) {
        if (algorithm != LpAlgorithm::dual) weights.clear();
        if (!weights.empty()) weights.resize(numberColumns_ + numberRows_);
        LastingPricing pricing(weights);
        setDualRowPivotAlgorithm(pricing);  // CLP keeps a copy.
    }

    /// CLP would keep some of them at their old size after new rows, and write past their end.
    void drop_work_areas() {
        constexpr int work_areas_only = 2;
        gutsOfDelete(work_areas_only);
        whatsChanged_ = 0;
    }

    [[nodiscard]] LpStatus claimed_status() const {
        if (problemStatus_ == clp_optimal) return LpStatus::optimal;
        if (problemStatus_ == clp_infeasible) return LpStatus::infeasible;
        return problemStatus_ == clp_unbounded ? LpStatus::unbounded : LpStatus::failed;
    }

    /// CLP's own initialSolve() cannot be stopped in its crash phases, so this runs presolve and the dual method alone.
    void solve_presolved() {
        constexpr int passes = 5;
        meter_.count_passes(*this, 60);
        ClpPresolve presolve;
        const std::unique_ptr<ClpSimplex> small(presolve.presolvedModel(*this, presolve_tolerance, false, passes));
        if (small && small->getNumElements() > 0) {
            const double cutoff = std::exchange(meter_.limits.cutoff, infinity);
            small->setPerturbation(perturb_at_once);
            small->dual();
            meter_.limits.cutoff = cutoff;
            meter_.duals.clear();
            if (meter_.halt && meter_.limits.stop_token.requested()) return;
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

    bool lean_;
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

void ClpSolver::add_columns(const LinearProgram& more) {
    core_->make_room(more.columns());
    core_->weights.clear();
    core_->addColumns(more.columns(), more.lower.data(), more.upper.data(), core_->scaled(more.cost).data(),
                      more.start.data(), more.row.data(), more.value.data());
}

void ClpSolver::set_basis(const Basis& basis) {
    core_->touch(false);
    core_->has_basis = true;
    core_->weights.clear();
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

const std::vector<float>& ClpSolver::weights() const { return core_->weights; }
void ClpSolver::set_weights(std::vector<float> weights) { core_->weights = std::move(weights); }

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
