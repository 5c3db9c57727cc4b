#pragma once

#include <ClpEventHandler.hpp>
#include <ClpFactorization.hpp>
#include <ClpSimplex.hpp>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "muster/lp/clp/simplex.hpp"

namespace muster::clp {

/// Counts the work of one call, and ends the call at its limits. The tick formulas are fitted to microseconds.
struct Meter {
    LpLimits limits;  ///< With the cutoff in CLP's costs.
    double ticks = 0;
    int pivots = 0;
    /// Pivots and factorisations. CLP can cycle for ever, in its primal clean-up above all.
    std::int64_t steps_left = std::numeric_limits<std::int64_t>::max();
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
        return pivots >= limits.pivots || ticks >= static_cast<double>(limits.ticks) || limits.stop_token.requested();
    }
};

inline std::vector<double> working_duals(const ClpSimplex& model) {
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
        if ((which == endOfFactorization || which == endOfIteration) && --meter_->steps_left < 0) {
            meter_->halt = LpStatus::failed;
            return 0;
        }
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

}  // namespace muster::clp
