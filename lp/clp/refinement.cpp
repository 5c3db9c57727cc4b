#include "muster/lp/clp/refinement.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

constexpr double most_magnification = 0x1p17;
/// A round gains about seven digits.
constexpr int most_rounds = 3;
/// A bound that is further than this from the magnified point is left out, since CLP would lose every digit on it.
constexpr double farthest_bound = 1e14;

/// The program in the variables `magnification * (x - point)`.
struct Correction {
    LinearProgram program;
    double magnification = 1;
    long double cost = 0;  ///< Of the point.
    double cost_terms = 0;
};

Correction correction_at(const LinearProgram& original, const std::vector<double>& point, double data_error) {
    Correction correction;
    std::vector<long double> activity(original.rows());
    std::vector<double> terms(original.rows());
    for (int column = 0; column < original.columns(); ++column) {
        correction.cost_terms += std::abs(original.cost[column] * point[column]);
        correction.cost += static_cast<long double>(original.cost[column]) * point[column];
        for (int k = original.start[column]; k < original.start[column + 1]; ++k) {
            activity[original.row[k]] += static_cast<long double>(original.value[k]) * point[column];
            terms[original.row[k]] += std::abs(original.value[k] * point[column]);
        }
    }
    LinearProgram& program = correction.program;
    double violation = 1 / most_magnification;
    for (int row = 0; row < original.rows(); ++row) {
        const double margin = data_error * std::max(1.0, terms[row]);
        program.add_row(static_cast<double>(original.row_lower[row] - activity[row]) - margin,
                        static_cast<double>(original.row_upper[row] - activity[row]) + margin);
        violation = std::max({violation, program.row_lower[row], -program.row_upper[row]});
    }
    std::vector<Entry> entries;
    for (int column = 0; column < original.columns(); ++column) {
        const bool fixed = original.lower[column] == original.upper[column];
        entries.clear();
        for (int k = original.start[column]; !fixed && k < original.start[column + 1]; ++k) {
            entries.push_back({original.row[k], original.value[k]});
        }
        program.add_column(fixed ? 0 : original.cost[column], original.lower[column] - point[column],
                           original.upper[column] - point[column], entries);
    }
    correction.magnification = std::ldexp(1.0, std::max(0, -std::ilogb(violation)));
    const auto magnify = [&](std::vector<double>& bounds, double absent) {
        for (double& bound : bounds) {
            bound *= correction.magnification;
            if (bound * std::copysign(1.0, absent) > farthest_bound) bound = absent;
        }
    };
    magnify(program.lower, -infinity);
    magnify(program.row_lower, -infinity);
    magnify(program.upper, infinity);
    magnify(program.row_upper, infinity);
    return correction;
}

}  // namespace

std::vector<double> within_bounds(const LinearProgram& program, std::span<const double> values) {
    std::vector<double> point(values.size());
    for (int column = 0; column < program.columns(); ++column) {
        const double value = std::isfinite(values[column]) ? values[column] : 0;
        point[column] = std::min(std::max(value, program.lower[column]), program.upper[column]);
    }
    return point;
}

Refinement refine(const LinearProgram& program, std::span<const double> values, const Basis& basis, double data_error,
                  const StopToken& stop_token) {
    Refinement best{{}, within_bounds(program, values)};
    Basis start = basis;
    // The rows are taken as they stand for as long as that leaves a solution, which is then the more exact.
    double margin = 0;
    for (int round = 0; round < most_rounds; ++round) {
        Correction correction = correction_at(program, best.values, margin);
        Simplex simplex(std::move(correction.program));
        simplex.set_basis(start);
        const LpResult solved =
            simplex.solve({.stop_token = stop_token,
                           .forgiven_gap = tolerance::proof * correction.magnification * correction.cost_terms});
        best.work += solved.work;
        if (solved.status != LpStatus::optimal && margin < data_error) {
            margin = data_error;
            --round;
            continue;
        }
        best.bound =
            std::max(best.bound, static_cast<double>(correction.cost + solved.bound / correction.magnification));
        if (round == 0 || solved.status == LpStatus::infeasible) best.status = solved.status;
        if (solved.status != LpStatus::optimal) break;
        for (int column = 0; column < program.columns(); ++column) {
            best.values[column] += simplex.values()[column] / correction.magnification;
        }
        best.values = within_bounds(program, best.values);
        start = simplex.basis();
        if (correction.magnification == most_magnification) break;
    }
    return best;
}

}  // namespace muster
