#pragma once

#include <memory>
#include <span>
#include <vector>

#include "muster/lp/clp/simplex.hpp"

namespace muster {

/// What CLP says. None of it is proof: Simplex checks it.
struct ClpClaim {
    LpStatus status = LpStatus::failed;
    std::vector<double> duals;  ///< One for each row, under every status.
    std::vector<double> ray;    ///< Empty, or one entry for each row, of either sign.
    Work work;
};

struct ClpSettings {
    bool scale = true;
    bool strict = false;      ///< Tighter tolerances and no shortcuts, for a retry.
    double typical_cost = 1;  ///< A power of two. CLP's tolerances are absolute, so it sees costs relative to this.
};

/// Drives one CLP model, for Simplex alone. The program must have a nonzero entry, and only numbers that CLP can take.
class ClpSolver {
public:
    ClpSolver(const LinearProgram& program, const ClpSettings& settings);
    ClpSolver(const ClpSolver&) = delete;
    ClpSolver& operator=(const ClpSolver&) = delete;
    ~ClpSolver();

    void set_bounds(int column, double lower, double upper);
    void add_rows(std::span<const SparseRow> rows);
    void add_columns(const LinearProgram& more);
    void set_basis(const Basis& basis);
    [[nodiscard]] Basis basis() const;
    /// As in Simplex, but rows added since the last solve have no entry.
    [[nodiscard]] const std::vector<float>& weights() const;
    void set_weights(std::vector<float> weights);
    [[nodiscard]] std::span<const double> values() const;

    ClpClaim solve(const LpLimits& limits, LpAlgorithm algorithm);
    /// Dual pivots under tighter bounds, straight from the work areas of an optimal solve(), which are then put back.
    /// The claim is `failed` where that shortcut does not apply.
    ClpClaim probe(std::span<const Simplex::BoundChange> changes, const LpLimits& limits);

private:
    class Core;
    std::unique_ptr<Core> core_;
};

}  // namespace muster
