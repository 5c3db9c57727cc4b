#pragma once

#include <filesystem>
#include <string_view>

#include "muster/instances/instance.hpp"
#include "muster/plan/plan.hpp"
#include "muster/solver/options.hpp"

namespace muster {

/// Solves an instance under `options.variant`, which a repair completes from its old plan. A plan that is returned has
/// passed check().
/// Throws InputError for a bad instance, bad options, a bad start, or a model too large for memory.
Plan solve(const Instance& instance, const SolveOptions& options = {});

/// Solves the plain MIP in an MPS file, which may be gzipped. The solution is in the plan's `variables`.
Plan solve_mps(const std::filesystem::path& file, const SolveOptions& options = {});

/// The library's version, such as `1.2.0`.
std::string_view version();

}  // namespace muster
