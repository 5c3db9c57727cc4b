#pragma once

#include <memory>
#include <vector>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/mip/mixed_program.hpp"
#include "muster/support/tuner.hpp"

namespace muster::mip {

struct MipTuning {
    Tuner tune{};
    int cut_rounds = tune("mip.cut-rounds", 30, 0, 10'000, "Rounds of cover cuts at the root of an MPS file");
    int presolve_rows =
        tune("mip.presolve-rows", 2000, 0, 2'000'000'000, "With more rows than this, that root is presolved");
    /// Below a half, as a column set to 1 settles more than one set to 0.
    double round_up_from = tune("mip.round-up-from", 0.3, 0, 1, "A dive rounds a column up from this fraction");
};

/// A MIP as its root leaves it: the same columns and solutions, with tighter bounds and rows.
struct Strengthened {
    std::shared_ptr<const MixedProgram> original;
    LinearProgram linear;
    std::vector<SparseRow> rows;  ///< The same rows as in `linear`.
    Basis basis;
    bool scale = true;
    bool unbounded = false;  ///< The LP was unbounded, so `linear` has no costs.
    MipTuning tuning{};
};

/// The relaxation of the tree below the root.
std::shared_ptr<const Relaxation> make_tree(Strengthened program);

}  // namespace muster::mip
