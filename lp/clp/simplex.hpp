#pragma once

#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "muster/engine/relaxation.hpp"
#include "muster/lp/clp/linear_program.hpp"

namespace muster {

enum class BasisStatus : std::uint8_t { basic, at_lower, at_upper };

/// It need not have the right number of basic entries: the factorisation repairs that.
struct Basis {
    std::vector<BasisStatus> columns, rows;
};

enum class LpStatus {
    optimal,
    infeasible,  ///< Proved by a Farkas ray that was checked, or by crossed bounds.
    cut_off,     ///< The proved bound reached the cutoff.
    unbounded,   ///< A hint only: has_improving_ray() gives the proof.
    unfinished,  ///< Stopped, or out of pivots or ticks.
    failed,      ///< Numerical trouble that a retry did not cure.
};

struct LpLimits {
    double cutoff = infinity;
    int pivots = std::numeric_limits<int>::max();
    std::int64_t ticks = no_work_limit;
    StopToken stop_token{};
    double forgiven_gap = 0;  ///< By this much more than usual, the proved bound may fall short of an `optimal` point.
};

struct LpResult {
    LpStatus status = LpStatus::failed;
    /// Recomputed from the duals and the unscaled data, so it holds under every status. Infinity if infeasible.
    double bound = -infinity;
    Work work;
};

enum class LpAlgorithm {
    dual,      ///< From the current basis.
    primal,    ///< From the current basis.
    presolved  ///< From scratch, with CLP's presolve. For large programs with no good basis.
};

/// The one wrapper of CLP. An object belongs to one thread, and its answers depend only on the calls made to it.
class Simplex {
public:
    /// Leave `scale` off for a program whose entries are near 1: it then goes to CLP's bare pivoting loops, which are
    /// faster.
    explicit Simplex(LinearProgram program, bool scale = true);
    Simplex(Simplex&& other) noexcept;
    Simplex& operator=(Simplex&& other) noexcept;
    ~Simplex();

    /// The program as it now stands, with changed bounds and added rows.
    [[nodiscard]] const LinearProgram& program() const;
    void set_bounds(int column, double lower, double upper);
    /// The new rows are basic.
    void add_rows(std::span<const SparseRow> rows);
    /// Those of `more`, whose rows are this program's. They are nonbasic, and none may name a row twice.
    void add_columns(const LinearProgram& more);
    void set_basis(const Basis& basis);
    [[nodiscard]] Basis basis() const;
    /// The pricing weights of the basis: one for each column and then each row, 0 where unknown; or empty. Setting them
    /// after the same basis in a like program saves pivots. Wrong ones cost only time.
    [[nodiscard]] std::vector<float> weights() const;
    void set_weights(std::vector<float> weights);

    LpResult solve(const LpLimits& limits, LpAlgorithm algorithm = LpAlgorithm::dual);
    /// Of the last solve(). The reduced costs are those that prove its bound.
    [[nodiscard]] std::span<const double> values() const;
    [[nodiscard]] std::span<const double> reduced_costs() const;
    [[nodiscard]] std::span<const double> duals() const;

    struct BoundChange {
        int column;
        double lower, upper;
    };
    /// Solves with tighter bounds, from the basis of the last solve(), and leaves the bounds, the basis and the
    /// answers of that solve() as they were.
    LpResult probe(std::span<const BoundChange> changes, const LpLimits& limits);

private:
    class Model;
    std::unique_ptr<Model> model_;
};

}  // namespace muster
