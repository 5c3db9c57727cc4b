#include "muster/lp/clp/improving_ray.hpp"

#include <cmath>
#include <vector>

#include "muster/lp/clp/refinement.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// The recession cone, cut off at the unit box.
LinearProgram directions_of(LinearProgram program) {
    for (double& bound : program.lower) bound = std::isfinite(bound) ? 0 : -1;
    for (double& bound : program.upper) bound = std::isfinite(bound) ? 0 : 1;
    for (double& bound : program.row_lower) bound = std::isfinite(bound) ? 0 : bound;
    for (double& bound : program.row_upper) bound = std::isfinite(bound) ? 0 : bound;
    return program;
}

/// Entries of the ray up to `noise` count as zero.
bool improves(const LinearProgram& cone, const std::vector<double>& ray, double noise) {
    std::vector<double> drift(cone.rows());
    std::vector<double> terms(cone.rows());
    double slope = 0;
    double cost_terms = 0;
    for (int column = 0; column < cone.columns(); ++column) {
        if (std::abs(ray[column]) <= noise) continue;
        slope += cone.cost[column] * ray[column];
        cost_terms += std::abs(cone.cost[column] * ray[column]);
        for (int k = cone.start[column]; k < cone.start[column + 1]; ++k) {
            drift[cone.row[k]] += cone.value[k] * ray[column];
            terms[cone.row[k]] += std::abs(cone.value[k] * ray[column]);
        }
    }
    for (int row = 0; row < cone.rows(); ++row) {
        const double slack = tolerance::data * terms[row];
        if (drift[row] < cone.row_lower[row] - slack || drift[row] > cone.row_upper[row] + slack) return false;
    }
    return slope < -tolerance::cost * cost_terms;
}

}  // namespace

bool has_improving_ray(const LinearProgram& program, const StopToken& stop_token, Work& work) {
    Simplex simplex(directions_of(program));
    work += simplex.solve({.stop_token = stop_token}).work;
    const Refinement ray = refine(simplex.program(), simplex.values(), simplex.basis(), 0, stop_token);
    work += ray.work;
    return improves(simplex.program(), ray.values, 0) ||
           improves(simplex.program(), ray.values, tolerance::last_digits);
}

}  // namespace muster
