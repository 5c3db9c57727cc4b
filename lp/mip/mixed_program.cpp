#include "muster/lp/mip/mixed_program.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "muster/support/text.hpp"

namespace muster {
namespace {

bool is_within(double value, double lower, double upper, double size) {
    const double slack = mip_tolerance * std::max(1.0, size);
    return std::isfinite(value) && value >= lower - slack && value <= upper + slack;
}

}  // namespace

std::optional<std::string> find_fault(const MixedProgram& program, const std::vector<double>& values) {
    const LinearProgram& linear = program.linear;
    if (std::ssize(values) != linear.columns()) {
        return fmt::format("there are {} values for {} columns", values.size(), linear.columns());
    }
    std::vector<double> activity(linear.rows());
    // Whole numbers are exact, so only the other columns excuse an error in a row.
    std::vector<double> size(linear.rows());
    for (int column = 0; column < linear.columns(); ++column) {
        const double value = values[column];
        const bool integer = program.integer[column];
        if (!is_within(value, linear.lower[column], linear.upper[column], integer ? 0 : std::abs(value))) {
            return fmt::format("column {} is {}, outside its bounds", in_quotes(program.column_names[column]), value);
        }
        if (integer && std::abs(value - std::round(value)) > mip_tolerance) {
            return fmt::format("column {} is {}, not a whole number", in_quotes(program.column_names[column]), value);
        }
        for (int k = linear.start[column]; k < linear.start[column + 1]; ++k) {
            const double term = linear.value[k] * value;
            activity[linear.row[k]] += term;
            size[linear.row[k]] = std::max(size[linear.row[k]], std::abs(term) * (integer ? mip_tolerance : 1));
        }
    }
    for (int row = 0; row < linear.rows(); ++row) {
        if (is_within(activity[row], linear.row_lower[row], linear.row_upper[row], size[row])) continue;
        return fmt::format("row {} is {}, outside its bounds", in_quotes(program.row_names[row]), activity[row]);
    }
    return {};
}

double objective_of(const MixedProgram& program, const std::vector<double>& values) {
    return std::inner_product(values.begin(), values.end(), program.linear.cost.begin(), 0.0) + program.constant;
}

}  // namespace muster
