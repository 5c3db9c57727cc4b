#include "muster/lp/mip/mixed_program.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/support/text.hpp"
#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

bool is_within(double value, double lower, double upper, double size) {
    // Large terms excuse their rounding errors, but never a visible part of a unit.
    constexpr double most_excused = 1e-2;
    const double slack = mip_tolerance + std::min(tolerance::round_off * size, most_excused);
    return std::isfinite(value) && value >= lower - slack && value <= upper + slack;
}

}  // namespace

std::optional<std::string> find_fault(const MixedProgram& program, const std::vector<double>& values) {
    const LinearProgram& linear = program.linear;
    if (std::ssize(values) != linear.columns()) {
        return fmt::format("there are {} values for {} columns", values.size(), linear.columns());
    }
    std::vector<long double> activity(linear.rows());

    std::vector<double> size(linear.rows());
    for (int column = 0; column < linear.columns(); ++column) {
        double value = values[column];
        const bool integer = program.integer[column];
        if (!is_within(value, linear.lower[column], linear.upper[column], std::abs(value))) {
            return fmt::format("column {} is {}, outside its bounds", in_quotes(program.column_names[column]), value);
        }
        if (integer && std::abs(value - std::round(value)) > mip_tolerance) {
            return fmt::format("column {} is {}, not a whole number", in_quotes(program.column_names[column]), value);
        }
        // Beside a large entry, the tolerance on a whole number would excuse a whole unit in its row.
        if (integer) value = std::round(value);
        for (int k = linear.start[column]; k < linear.start[column + 1]; ++k) {
            activity[linear.row[k]] += static_cast<long double>(linear.value[k]) * value;
            size[linear.row[k]] += std::abs(linear.value[k] * value);
        }
    }
    for (int row = 0; row < linear.rows(); ++row) {
        const auto sum = static_cast<double>(activity[row]);
        if (is_within(sum, linear.row_lower[row], linear.row_upper[row], size[row])) continue;
        return fmt::format("row {} is {}, outside its bounds", in_quotes(program.row_names[row]), sum);
    }
    return {};
}

double objective_of(const MixedProgram& program, const std::vector<double>& values) {
    return std::inner_product(values.begin(), values.end(), program.linear.cost.begin(), 0.0) + program.constant;
}

}  // namespace muster
