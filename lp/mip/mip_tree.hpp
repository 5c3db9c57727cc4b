#pragma once

#include <memory>
#include <vector>

#include "muster/lp/clp/simplex.hpp"
#include "muster/lp/mip/mixed_program.hpp"

namespace muster::mip {

/// A MIP as its root leaves it: the same columns and solutions, with tighter bounds and rows.
struct Strengthened {
    std::shared_ptr<const MixedProgram> original;
    LinearProgram linear;
    std::vector<SparseRow> rows;  ///< The same rows as in `linear`.
    Basis basis;
    bool scale = true;
    bool unbounded = false;  ///< The LP was unbounded, so `linear` has no costs.
};

/// The relaxation of the tree below the root.
std::shared_ptr<const Relaxation> make_tree(Strengthened program);

}  // namespace muster::mip
