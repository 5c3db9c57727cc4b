#include "muster/lp/clp/simplex.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "muster/lp/clp/clp_solver.hpp"
#include "muster/lp/clp/dual_bound.hpp"
#include "muster/lp/clp/sparse_matrix.hpp"
#include "muster/support/error.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// Larger entries, and bounds that force larger values, leave no correct digit, and can trip CLP's assertions.
constexpr double largest_number = 1e15;
/// How far, relative to the objective's terms, the proved bound may fall short of an optimum: at first, and at worst.
constexpr double wanted_duality_gap = tolerance::dual, tolerable_duality_gap = tolerance::rounded_cost;

bool usable_bounds(double lower, double upper) { return lower <= largest_number && upper >= -largest_number; }
bool usable_entry(double entry) { return std::abs(entry) <= largest_number; }

/// The geometric mean of the nonzero costs as a power of two, or more if the largest cost is over 2^30 times that.
double typical_cost(const std::vector<double>& costs) {
    constexpr int widest_range = 30;
    constexpr int exponent_bias = 1023;
    std::int64_t sum = 0;
    std::int64_t count = 0;
    std::int64_t largest = 0;
    for (const double cost : costs) {
        const auto exponent = static_cast<std::int64_t>(std::bit_cast<std::uint64_t>(std::abs(cost)) >> 52U);
        sum += exponent;
        count += exponent > 0 ? 1 : 0;
        largest = std::max(largest, exponent);
    }
    if (count == 0) return 1;
    const auto exponent = static_cast<int>(std::max(sum / count, largest - widest_range)) - exponent_bias;
    return std::ldexp(1.0, std::max(exponent, -exponent_bias / 2));
}

bool is_feasible(const LinearProgram& program, std::span<const double> values) {
    const auto within = [](double value, double lower, double upper, double size) {
        const double slack = tolerance::feasibility * std::max(1.0, size);
        return value >= lower - slack && value <= upper + slack;
    };
    std::vector<double> activity(program.rows());
    std::vector<double> size(program.rows());
    for (int column = 0; column < program.columns(); ++column) {
        const double value = values[column];
        if (!within(value, program.lower[column], program.upper[column], std::abs(value))) return false;
        for (int k = program.start[column]; value != 0 && k < program.start[column + 1]; ++k) {
            activity[program.row[k]] += program.value[k] * value;
            size[program.row[k]] += std::abs(program.value[k] * value);
        }
    }
    for (int row = 0; row < program.rows(); ++row) {
        if (!within(activity[row], program.row_lower[row], program.row_upper[row], size[row])) return false;
    }
    return true;
}

/// Minimises the rows' violation. It always has an optimum, whose duals are a Farkas ray if there is any.
LinearProgram elastic_program(LinearProgram program) {
    std::ranges::fill(program.cost, 0);
    for (int row = 0; row < program.rows(); ++row) {
        if (program.row_lower[row] > -infinity) program.add_column(1, 0, infinity, std::array{Entry{row, 1}});
        if (program.row_upper[row] < infinity) program.add_column(1, 0, infinity, std::array{Entry{row, -1}});
    }
    return program;
}

LpLimits remaining(LpLimits limits, const Work& spent) {
    limits.pivots -= static_cast<int>(spent.lp_iterations);
    limits.ticks -= spent.ticks;
    return limits;
}

}  // namespace

/// Asks CLP, checks what it claims, and asks again in other ways until a claim holds.
class Simplex::Model {
public:
    Model(LinearProgram loaded, bool scale)
        : program(tidied(std::move(loaded))),
          values(program.columns()),
          proof{-infinity, std::vector<double>(program.rows()), std::vector<double>(program.columns())},
          settings_{scale, false, typical_cost(program.cost)} {}

    LpResult solve(const LpLimits& limits, LpAlgorithm algorithm) {
        proof.value = -infinity;
        proof.duals.resize(program.rows());
        if (!usable()) return {LpStatus::failed, -infinity, {1, 0, 0}};
        if (crossed()) return {LpStatus::infeasible, proof.value = infinity, {1, 0, 0}};
        if (program.value.empty()) return solve_without_entries(limits);
        if (limits.stop_token.requested()) return {LpStatus::unfinished, -infinity, {}};
        Work work;
        if (!clp) {
            load(settings_, first_basis);
            clp->set_weights(std::move(first_weights));
        }
        LpStatus status = attempt(limits, algorithm, wanted_duality_gap, work);
        if (status == LpStatus::failed) {
            load({false, true, settings_.typical_cost}, clp->basis());
            status = attempt(limits, LpAlgorithm::dual, tolerable_duality_gap, work);
        }
        for (const LpAlgorithm afresh : {LpAlgorithm::primal, LpAlgorithm::dual}) {
            if (status != LpStatus::failed) break;
            load({true, afresh == LpAlgorithm::primal, settings_.typical_cost}, {});
            status = attempt(limits, afresh, tolerable_duality_gap, work);
        }
        work.lps = 1;
        if (status == LpStatus::infeasible) proof.value = infinity;
        return {status, proof.value, work};
    }

    LpResult probe(std::span<const BoundChange> changes, const LpLimits& limits) {
        std::vector<BoundChange> before;
        std::vector<BoundChange> tighter;
        bool valid = true;
        bool empty = false;
        for (const BoundChange& change : changes) {
            double& lower = program.lower[change.column];
            double& upper = program.upper[change.column];
            before.push_back({change.column, lower, upper});
            valid = valid && usable_bounds(change.lower, change.upper);
            lower = std::max(lower, change.lower);
            upper = std::min(upper, change.upper);
            empty = empty || lower > upper;
            if (lower != before.back().lower || upper != before.back().upper) {
                tighter.push_back({change.column, lower, upper});
            }
        }
        LpResult result{LpStatus::failed, -infinity, {1, 0, 0}};
        if (empty) {
            result = {LpStatus::infeasible, infinity, {1, 0, 0}};
        } else if (valid) {
            result = probe_tightened(tighter, limits);
        }
        std::ranges::reverse(before);  // A column may have changed twice.
        for (const BoundChange& change : before) {
            program.lower[change.column] = change.lower;
            program.upper[change.column] = change.upper;
        }
        result.bound = std::max(result.bound, proof.value);
        return result;
    }

    [[nodiscard]] Basis basis() const {
        if (clp) return clp->basis();
        Basis result = first_basis;
        result.columns.resize(program.columns(), BasisStatus::at_lower);
        result.rows.resize(program.rows(), BasisStatus::basic);
        return result;
    }

    LinearProgram program;
    std::vector<double> values;
    DualBound proof;
    std::unique_ptr<ClpSolver> clp;  ///< Made by the first solve(), once the numbers have been checked.
    Basis first_basis;               ///< Until then. Empty for a slack basis.
    std::vector<float> first_weights;

private:
    [[nodiscard]] bool usable() const {
        for (int column = 0; column < program.columns(); ++column) {
            if (!usable_bounds(program.lower[column], program.upper[column])) return false;
        }
        for (int row = 0; row < program.rows(); ++row) {
            if (!usable_bounds(program.row_lower[row], program.row_upper[row])) return false;
        }
        return std::ranges::all_of(program.cost, [](double cost) { return std::isfinite(cost); }) &&
               std::ranges::all_of(program.value, usable_entry);
    }

    [[nodiscard]] bool crossed() const {
        return !std::ranges::equal(program.lower, program.upper, std::less_equal{}) ||
               !std::ranges::equal(program.row_lower, program.row_upper, std::less_equal{});
    }

    void load(const ClpSettings& settings, Basis start) {
        clp = std::make_unique<ClpSolver>(program, settings);
        if (start.columns.empty()) return;
        start.rows.resize(program.rows(), BasisStatus::basic);
        clp->set_basis(start);
    }

    /// CLP crashes on some such programs.
    LpResult solve_without_entries(const LpLimits& limits) {
        const Work work{1, 1, 0};
        for (int column = 0; column < program.columns(); ++column) {
            const double cost = program.cost[column];
            const double best = cost > 0 ? program.lower[column] : program.upper[column];
            const bool settled = cost != 0 && std::isfinite(best);
            values[column] = settled ? best : std::clamp(0.0, program.lower[column], program.upper[column]);
        }
        if (!is_feasible(program, values)) return {LpStatus::infeasible, proof.value = infinity, work};
        proof = dual_bound(program, std::vector<double>(program.rows()), values, 0);
        if (proof.value == -infinity) return {LpStatus::unbounded, -infinity, work};
        return {proof.value >= limits.cutoff ? LpStatus::cut_off : LpStatus::optimal, proof.value, work};
    }

    /// One rung of the ladder. `failed` means that CLP's claim did not hold.
    LpStatus attempt(const LpLimits& limits, LpAlgorithm algorithm, double duality_gap, Work& work) {
        ClpClaim claim = ask(limits, algorithm, work);
        if (claim.status == LpStatus::cut_off && proof.value < limits.cutoff) {
            LpLimits to_the_end = limits;
            to_the_end.cutoff = infinity;
            claim = ask(to_the_end, LpAlgorithm::dual, work);
        }
        if (claim.status == LpStatus::unbounded && algorithm != LpAlgorithm::primal) {
            claim = ask(limits, LpAlgorithm::primal, work);
        }
        if (claim.status == LpStatus::infeasible && proves_infeasible(program, claim.ray)) return claim.status;
        if (proof.value >= limits.cutoff) return LpStatus::cut_off;
        switch (claim.status) {
            case LpStatus::optimal:
                return is_optimal(duality_gap, limits.forgiven_gap) ? claim.status : LpStatus::failed;
            case LpStatus::infeasible:
                return seek_ray(limits, work);
            case LpStatus::unbounded:
                return proof.value == -infinity ? claim.status : LpStatus::failed;
            default:
                return claim.status;
        }
    }

    ClpClaim ask(const LpLimits& limits, LpAlgorithm algorithm, Work& work) {
        ClpClaim claim = clp->solve(remaining(limits, work), algorithm);
        work += claim.work;
        std::ranges::copy(clp->values(), values.begin());
        DualBound bound = dual_bound(program, std::move(claim.duals), values, settings_.typical_cost);
        if (bound.value >= proof.value) proof = std::move(bound);
        return claim;
    }

    [[nodiscard]] bool is_optimal(double duality_gap, double forgiven) const {
        double objective = 0;
        double size = 0;
        for (int column = 0; column < program.columns(); ++column) {
            objective += program.cost[column] * values[column];
            size += std::abs(program.cost[column] * values[column]);
        }
        return objective - proof.value <= forgiven + duality_gap * std::max(size, settings_.typical_cost) &&
               is_feasible(program, values);
    }

    LpStatus seek_ray(const LpLimits& limits, Work& work) const {
        const LinearProgram elastic = elastic_program(program);
        ClpSolver solver(elastic, {settings_.scale, false, 1});
        Basis start = clp->basis();
        start.columns.resize(elastic.columns(), BasisStatus::at_lower);
        solver.set_basis(start);
        LpLimits left = remaining(limits, work);
        left.cutoff = infinity;
        const ClpClaim claim = solver.solve(left, LpAlgorithm::dual);
        work += claim.work;
        if (proves_infeasible(program, claim.duals)) return LpStatus::infeasible;
        return claim.status == LpStatus::unfinished ? claim.status : LpStatus::failed;
    }

    /// `program` already has the tighter bounds.
    LpResult probe_tightened(std::span<const BoundChange> changes, const LpLimits& limits) {
        ClpClaim claim = clp ? clp->probe(changes, limits) : ClpClaim{};
        if (claim.status == LpStatus::failed) {
            Model copy(program, settings_.scale);
            copy.first_basis = basis();
            return copy.solve(limits, LpAlgorithm::dual);
        }
        if (claim.status == LpStatus::infeasible && proves_infeasible(program, std::move(claim.ray))) {
            return {LpStatus::infeasible, infinity, claim.work};
        }
        const double bound = dual_bound(program, std::move(claim.duals), values, settings_.typical_cost).value;
        if (bound >= limits.cutoff) return {LpStatus::cut_off, bound, claim.work};
        return {claim.status == LpStatus::optimal ? claim.status : LpStatus::unfinished, bound, claim.work};
    }

    ClpSettings settings_;
};

Simplex::Simplex(LinearProgram program, bool scale) : model_(std::make_unique<Model>(std::move(program), scale)) {}
Simplex::Simplex(Simplex&& other) noexcept = default;
Simplex& Simplex::operator=(Simplex&& other) noexcept = default;
Simplex::~Simplex() = default;

const LinearProgram& Simplex::program() const { return model_->program; }

void Simplex::set_bounds(int column, double lower, double upper) {
    LinearProgram& program = model_->program;
    if (program.lower[column] == lower && program.upper[column] == upper) return;
    // The last proof holds for probes only while the bounds are no looser than they were.
    if (lower < program.lower[column] || upper > program.upper[column]) model_->proof.value = -infinity;
    program.lower[column] = lower;
    program.upper[column] = upper;
    if (model_->clp) model_->clp->set_bounds(column, lower, upper);
}

void Simplex::add_rows(std::span<const SparseRow> rows) {
    if (rows.empty()) return;
    const std::vector<SparseRow> tidy_rows = tidied(rows, program().columns());
    append_rows(model_->program, tidy_rows);
    if (model_->clp) model_->clp->add_rows(tidy_rows);
}

void Simplex::add_columns(const LinearProgram& more) {
    append_columns(model_->program, more);
    model_->values.resize(program().columns());
    model_->proof.value = -infinity;
    if (model_->clp) model_->clp->add_columns(more);
}

void Simplex::set_basis(const Basis& basis) {
    if (std::ssize(basis.columns) != program().columns() || std::ssize(basis.rows) != program().rows()) {
        throw InternalError("a basis does not have the size of its linear program");
    }
    if (model_->clp) {
        model_->clp->set_basis(basis);
    } else {
        model_->first_basis = basis;
        model_->first_weights.clear();
    }
}

Basis Simplex::basis() const { return model_->basis(); }

std::vector<float> Simplex::weights() const {
    std::vector<float> weights = model_->clp ? model_->clp->weights() : model_->first_weights;
    if (!weights.empty()) weights.resize(program().columns() + program().rows());
    return weights;
}

void Simplex::set_weights(std::vector<float> weights) {
    if (model_->clp) {
        model_->clp->set_weights(std::move(weights));
    } else {
        model_->first_weights = std::move(weights);
    }
}

LpResult Simplex::solve(const LpLimits& limits, LpAlgorithm algorithm) { return model_->solve(limits, algorithm); }

std::span<const double> Simplex::values() const { return model_->values; }
std::span<const double> Simplex::reduced_costs() const { return model_->proof.reduced_costs; }
std::span<const double> Simplex::duals() const { return model_->proof.duals; }

LpResult Simplex::probe(std::span<const BoundChange> changes, const LpLimits& limits) {
    return model_->probe(changes, limits);
}

}  // namespace muster
