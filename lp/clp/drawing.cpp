#include "muster/lp/clp/drawing.hpp"

#include <algorithm>
#include <cmath>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

double flag(bool holds) { return holds ? 1 : 0; }

double finite_or_zero(double value) { return std::isfinite(value) ? value : 0; }

double rests_on(double value, double bound) {
    return flag(std::isfinite(bound) && std::abs(value - bound) <= tolerance::integer * std::max(1.0, std::abs(bound)));
}

/// An LP that has failed may lack its answers.
double answer_at(std::span<const double> answers, int index) {
    return index < std::ssize(answers) ? finite_or_zero(answers[index]) : 0;
}

}  // namespace

LpGraph graph_of(const Simplex& simplex, double cost_unit) {
    return graph_of(simplex.program(), {simplex.values(), simplex.duals(), simplex.basis()}, cost_unit);
}

LpGraph graph_of(const LinearProgram& program, const LpPoint& point, double cost_unit) {
    const auto is_basic = [](const std::vector<BasisStatus>& basis, int index) {
        return flag(!basis.empty() && basis[index] == BasisStatus::basic);
    };
    LpGraph graph;
    std::vector<double> activities(program.rows());
    for (int column = 0; column < program.columns(); ++column) {
        const double value = answer_at(point.values, column);
        double reduced_cost = program.cost[column];
        for (int k = program.start[column]; k < program.start[column + 1]; ++k) {
            graph.edges.push_back({program.row[k], column, program.value[k]});
            activities[program.row[k]] += program.value[k] * value;
            reduced_cost -= program.value[k] * answer_at(point.duals, program.row[k]);
        }
        const double lower = program.lower[column];
        const double upper = program.upper[column];
        graph.columns.push_back({program.cost[column] * cost_unit, flag(lower > -infinity), flag(upper < infinity),
                                 finite_or_zero(lower), finite_or_zero(upper), value, reduced_cost * cost_unit,
                                 is_basic(point.basis.columns, column), rests_on(value, lower),
                                 rests_on(value, upper)});
    }
    for (int row = 0; row < program.rows(); ++row) {
        const double lower = program.row_lower[row];
        const double upper = program.row_upper[row];
        const double activity = activities[row];
        graph.rows.push_back({flag(lower > -infinity), flag(upper < infinity), finite_or_zero(lower),
                              finite_or_zero(upper), activity, answer_at(point.duals, row) * cost_unit,
                              std::max(rests_on(activity, lower), rests_on(activity, upper)),
                              is_basic(point.basis.rows, row)});
    }
    return graph;
}

}  // namespace muster
