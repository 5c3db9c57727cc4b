#include "muster/lp/clp/dual_bound.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "muster/support/tolerances.hpp"

namespace muster {
namespace {

/// Beyond this, a column's bound would blow up the last bits of a reduced cost that is in truth zero.
constexpr double far_bound = 1e3;
constexpr double last_bits = 8 * std::numeric_limits<double>::epsilon();
/// Each pass carries finite bounds one row further. Few programs gain from more.
constexpr int implication_passes = 4;

struct Box {
    std::vector<double> lower, upper;
};

/// One end of a row's activity: the sum of its finite terms, and the number of the others.
struct Extreme {
    double sum = 0;
    int infinite = 0;

    void add(double term) {
        if (std::isinf(term)) {
            ++infinite;
        } else {
            sum += term;
        }
    }
    /// The sum without `term`, or `absent` if that is not finite.
    [[nodiscard]] double without(double term, double absent) const {
        if (std::isinf(term)) return infinite == 1 ? sum : absent;
        return infinite == 0 ? sum - term : absent;
    }
};

std::pair<double, double> term_range(const Box& box, int column, double entry) {
    if (entry == 0) return {0, 0};
    return std::minmax({entry * box.lower[column], entry * box.upper[column]});
}

/// Replaces absent bounds by those that one row implies. Returns whether it found any.
bool imply_bounds(const LinearProgram& program, Box& box) {
    std::vector<Extreme> least(program.rows());
    std::vector<Extreme> most(program.rows());
    for (int column = 0; column < program.columns(); ++column) {
        for (int k = program.start[column]; k < program.start[column + 1]; ++k) {
            const auto [low, high] = term_range(box, column, program.value[k]);
            least[program.row[k]].add(low);
            most[program.row[k]].add(high);
        }
    }
    bool found = false;
    for (int column = 0; column < program.columns(); ++column) {
        if (std::isfinite(box.upper[column] - box.lower[column])) continue;
        double lower = box.lower[column];
        double upper = box.upper[column];
        for (int k = program.start[column]; k < program.start[column + 1]; ++k) {
            const int row = program.row[k];
            const double entry = program.value[k];
            if (entry == 0) continue;
            const auto [low, high] = term_range(box, column, entry);
            const double from = (program.row_lower[row] - most[row].without(high, infinity)) / entry;
            const double to = (program.row_upper[row] - least[row].without(low, -infinity)) / entry;
            lower = std::max(lower, entry > 0 ? from : to);
            upper = std::min(upper, entry > 0 ? to : from);
        }
        found = found || lower > box.lower[column] || upper < box.upper[column];
        box.lower[column] = lower;
        box.upper[column] = upper;
    }
    return found;
}

/// Minimises (cost - duals * A) x + duals * (row bounds) over the column bounds. A ray has no costs.
class Lagrangian {
public:
    Lagrangian(const LinearProgram& program, bool with_costs, std::span<const double> values, double typical_cost)
        : program_(program), with_costs_(with_costs), values_(values), typical_cost_(typical_cost) {}

    DualBound evaluate(std::vector<double> duals) {
        DualBound bound{0, std::move(duals), std::vector<double>(program_.columns())};
        magnitude_ = 0;
        const auto add = [&](double term) {
            bound.value += term;
            magnitude_ += std::abs(term);
        };
        for (int row = 0; row < program_.rows(); ++row) {
            double& dual = bound.duals[row];
            const double side = dual > 0 ? program_.row_lower[row] : program_.row_upper[row];
            if (std::isfinite(dual * side)) {
                add(dual * side);
            } else {
                dual = 0;
            }
        }
        for (int column = 0; column < program_.columns(); ++column) {
            double reduced = with_costs_ ? program_.cost[column] : 0;
            for (int k = program_.start[column]; k < program_.start[column + 1]; ++k) {
                reduced -= program_.value[k] * bound.duals[program_.row[k]];
            }
            const double side = reduced > 0 ? program_.lower[column] : program_.upper[column];
            if (std::abs(side) > far_bound && std::abs(reduced) <= last_bits * terms_of(column, bound.duals)) {
                add(at_value(column, reduced));
            } else if (std::isfinite(side)) {
                add(reduced * side);
                bound.reduced_costs[column] = reduced;
            } else {
                add(unbounded_term(column, reduced, bound.duals));
            }
        }
        // Large terms that cancel, such as times counted from 1970, must not round the bound up.
        bound.value -= 2 * std::numeric_limits<double>::epsilon() * (magnitude_ - std::abs(bound.value));
        if (!std::isfinite(bound.value)) bound.value = -infinity;
        return bound;
    }

    [[nodiscard]] double magnitude() const { return magnitude_; }

private:
    [[nodiscard]] double terms_of(int column, const std::vector<double>& duals) const {
        double terms = with_costs_ ? std::abs(program_.cost[column]) : 0;
        for (int k = program_.start[column]; k < program_.start[column + 1]; ++k) {
            terms += std::abs(program_.value[k] * duals[program_.row[k]]);
        }
        return terms;
    }

    [[nodiscard]] double at_value(int column, double reduced) const {
        return values_.empty() || reduced == 0 ? 0 : -std::abs(reduced * values_[column]);
    }

    double unbounded_term(int column, double reduced, const std::vector<double>& duals) {
        const double terms = terms_of(column, duals);
        if (std::abs(reduced) <= last_bits * terms + tolerance::round_off * typical_cost_)
            return at_value(column, reduced);
        const double side = reduced > 0 ? implied().lower[column] : implied().upper[column];
        if (std::isfinite(side)) return reduced * side;
        return std::abs(reduced) <= tolerance::round_off * terms + tolerance::dual * typical_cost_
                   ? at_value(column, reduced)
                   : -infinity;
    }

    const Box& implied() {
        if (!implied_) {
            implied_ = Box{program_.lower, program_.upper};
            for (int pass = 0; pass < implication_passes; ++pass) {
                if (!imply_bounds(program_, *implied_)) break;
            }
        }
        return *implied_;
    }

    const LinearProgram& program_;
    bool with_costs_;
    std::span<const double> values_;
    double typical_cost_;
    double magnitude_ = 0;
    std::optional<Box> implied_;
};

}  // namespace

DualBound dual_bound(const LinearProgram& program, std::vector<double> duals, std::span<const double> values,
                     double typical_cost) {
    Lagrangian lagrangian(program, true, values, typical_cost);
    DualBound bound = lagrangian.evaluate(std::move(duals));
    if (bound.value >= 0) return bound;
    // With no negative cost, zero multipliers prove exactly 0, which round-off would otherwise miss.
    DualBound plain = lagrangian.evaluate(std::vector<double>(program.rows()));
    return plain.value > bound.value ? std::move(plain) : std::move(bound);
}

bool proves_infeasible(const LinearProgram& program, std::vector<double> ray) {
    double largest = 0;
    for (const double entry : ray) largest = std::max(largest, std::abs(entry));
    if (largest == 0 || !std::isfinite(largest)) return false;
    for (double& entry : ray) entry = std::abs(entry) > tolerance::round_off * largest ? entry / largest : 0;

    Lagrangian lagrangian(program, false, {}, 0);
    const auto contradicts = [&] {
        const double value = lagrangian.evaluate(ray).value;
        return value > tolerance::proof * lagrangian.magnitude() + tolerance::round_off;
    };
    if (contradicts()) return true;
    for (double& entry : ray) entry = -entry;
    return contradicts();
}

}  // namespace muster
